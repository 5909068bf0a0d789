#include <algorithm>

#include "core/failure.hpp"
#include "spline/extent.hpp"
#include "spline/vectors.hpp"

namespace patchloom {

Curve evenly_paced(const Curve& curve) {
    constexpr double smooth_radians = 1e-2;
    const auto spans = curve.spans();
    const auto width = [&](std::size_t i) { return curve.breaks()[i + 1] - curve.breaks()[i]; };
    std::vector<double> breaks{0, width(0)};
    for (std::size_t i = 1; i < spans.size(); ++i) {
        const glm::dvec3 arriving = spans[i - 1].sample(1).first;
        const glm::dvec3 leaving = spans[i].sample(0).first;
        const double ratio = glm::length(leaving) / glm::length(arriving);
        const bool is_smooth =
            ratio > 1e-4 && ratio < 1e4 && angle_between(arriving, leaving) < smooth_radians;
        breaks.push_back(breaks[i] + (breaks[i] - breaks[i - 1]) *
                                         (is_smooth ? ratio : width(i) / width(i - 1)));
    }
    std::ranges::for_each(breaks, [total = breaks.back()](double& t) { t /= total; });
    return value_or_fail(Curve::create({spans.begin(), spans.end()}, std::move(breaks)));
}

Result<Curve> chained(std::span<const Curve> curves) {
    return guarded<Curve>([&] {
        Extent extent;
        std::ranges::for_each(curves, [&](const Curve& curve) { extent.add(curve); });
        const double reach = meeting_share * extent.size();
        const auto gap = [](const glm::dvec3& point, const Curve& curve) {
            return std::min(glm::distance(point, first_point(curve)),
                            glm::distance(point, last_point(curve)));
        };
        std::vector<Bezier> spans;
        for (std::size_t i = 0; i < curves.size(); ++i) {
            const Curve& given = curves[i];
            const bool is_backward =
                i > 0 ? glm::distance(spans.back().points.back(), first_point(given)) > reach
                      : curves.size() > 1 && gap(last_point(given), curves[1]) > reach;
            const Curve curve = is_backward ? given.reversed() : given;
            if (i > 0 && glm::distance(spans.back().points.back(), first_point(curve)) > reach) {
                const Curve& last = curves[i - 1];
                fail(ErrorCode::invalid_input, "curves {} and {} do not meet: the gap is {:.3g}", i,
                     i + 1,
                     i > 1 ? gap(spans.back().points.back(), given)
                           : std::min(gap(first_point(last), given), gap(last_point(last), given)));
            }
            if (i > 0) {
                spans.back().points.back() = first_point(curve);
            }
            spans.insert(spans.end(), curve.spans().begin(), curve.spans().end());
        }
        if (!spans.empty() &&
            glm::distance(spans.back().points.back(), spans[0].points[0]) <= reach) {
            spans.back().points.back() = spans[0].points[0];
        }
        return evenly_paced(value_or_fail(Curve::create(std::move(spans))));
    });
}

}  // namespace patchloom
