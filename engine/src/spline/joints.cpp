#include <algorithm>

#include <glm/trigonometric.hpp>

#include "patchloom/spline/measure.hpp"
#include "spline/vectors.hpp"

namespace patchloom {

std::vector<Joint> joints_of(const Curve& curve, double tolerance) {
    const auto spans = curve.spans();
    const auto breaks = curve.breaks();
    std::vector<Joint> joints(spans.size() - (curve.is_closed() ? 0 : 1));
    for (std::size_t i = 0; i < joints.size(); ++i) {
        const std::size_t next = (i + 1) % spans.size();
        const double width_before = breaks[i + 1] - breaks[i];
        const double width_after = breaks[next + 1] - breaks[next];
        const CurveSample before = spans[i].sample(1);
        const CurveSample after = spans[next].sample(0);
        const auto agree = [&](const glm::dvec3& a, const glm::dvec3& b, double least_size) {
            return glm::distance(a, b) <=
                   tolerance * std::max({glm::length(a), glm::length(b), least_size});
        };
        const double turn = angle_between(spans[i].direction(1), spans[next].direction(0));
        const bool c1 = agree(before.first / width_before, after.first / width_after, 0);
        // On a straight stretch, accelerations are rounding, and need a size to be judged by.
        const bool c2 = agree(before.second / (width_before * width_before),
                              after.second / (width_after * width_after),
                              glm::length(before.first) / (width_before * width_before));
        joints[i] = {breaks[i + 1], glm::degrees(turn),
                     turn > tolerance ? Continuity::c0
                     : !c1            ? Continuity::g1
                     : !c2            ? Continuity::c1
                                      : Continuity::c2};
    }
    return joints;
}

}  // namespace patchloom
