#include <numbers>

#include "core/failure.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom {

Result<Curve> helix(const Helix& shape) {
    // So high that even its curvature runs on smoothly at the joints, as a Frenet frame needs.
    constexpr std::size_t degree = 9;
    return guarded<Curve>([&] {
        const double turns = std::abs(shape.turns);
        const double end_radius = shape.end_radius.value_or(shape.radius);
        const glm::dvec3 axis = unit_or_zero(shape.axis);
        if (!(std::min(shape.radius, end_radius) >= 0 && std::isnormal(shape.radius + end_radius) &&
              turns > 0 && std::isfinite(shape.pitch) && glm::length(axis) > 0)) {
            fail(ErrorCode::invalid_input, "a helix needs an axis, a positive radius and turns");
        }
        if (turns > static_cast<double>(limits::current(limits::Kind::helix_turns))) {
            fail(ErrorCode::limit_exceeded, "the helix has {} turns; the limit is {}", turns,
                 limits::current(limits::Kind::helix_turns));
        }
        const auto at = [&](double t) {
            const double angle = std::copysign(2 * std::numbers::pi * t, shape.turns);
            return std::lerp(shape.radius, end_radius, t / turns) *
                       rotated(any_across(axis), axis, angle) +
                   shape.pitch * t * axis;
        };
        const auto quarters = static_cast<int>(std::ceil(4 * turns));
        std::vector<double> breaks;
        for (int i = 0; i <= quarters; ++i) {
            breaks.push_back(turns * i / quarters);
        }
        const double rise = std::abs(shape.pitch) * turns;
        const Fitter fitter(1e-9 * std::max(shape.radius, end_radius) + 1e-13 * rise, degree);
        glm::dmat4 to_centre(1);
        to_centre[3] = {shape.centre, 1};
        return fitted_curve(at, breaks, fitter).transformed(to_centre);
    });
}

}  // namespace patchloom
