// Piegl and Tiller, "The NURBS Book", section 7.5.
#include <cmath>

#include <glm/trigonometric.hpp>

#include "patchloom/spline/curve.hpp"
#include "spline/vectors.hpp"

namespace patchloom {

Result<Curve> arc(const glm::dvec3& centre, const glm::dvec3& axis, const glm::dvec3& start,
                  double degrees) {
    const glm::dvec3 about = unit_or_zero(degrees < 0 ? -axis : axis);
    const glm::dvec3 arm = across(start - centre, about);
    const double sweep = std::abs(degrees);
    if (!(sweep > 0 && sweep <= 360 && glm::length(glm::cross(about, arm)) > 0)) {
        return Error{.message = "an arc needs an axis, a radius, and a turn of up to 360 degrees"};
    }
    std::vector<Bezier> spans(static_cast<std::size_t>(std::ceil(sweep / 90)));
    const double step = sweep / static_cast<double>(spans.size());
    const double weight = std::cos(glm::radians(step / 2));
    const auto place = [&](double turned, double stretch) {
        return start + (stretch * rotated(arm, about, glm::radians(turned)) - arm);
    };
    std::vector<double> breaks{0};
    for (Bezier& span : spans) {
        const double from = breaks.back();
        breaks.push_back(&span == &spans.back() ? sweep : from + step);
        span = {{from == 0 ? start : place(from, 1), place(from + step / 2, 1 / weight),
                 place(breaks.back(), 1)},
                {1, weight, 1}};
    }
    return Curve::create(std::move(spans), std::move(breaks));
}

Result<Curve> circle(const glm::dvec3& centre, const glm::dvec3& normal, double radius) {
    if (!(radius > 0 && glm::length(normal) > 0)) {
        return Error{.message = "a circle needs a normal and a positive radius"};
    }
    return arc(centre, normal, centre + radius * any_across(glm::normalize(normal)), 360);
}

}  // namespace patchloom
