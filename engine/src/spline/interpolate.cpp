#include "patchloom/spline/interpolate.hpp"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "spline/cubic_spline.hpp"

namespace patchloom {
namespace {

double step_between(const glm::dvec3& a, const glm::dvec3& b, Spacing spacing) {
    const double chord = glm::distance(a, b);
    return spacing == Spacing::uniform ? 1 : spacing == Spacing::chord ? chord : std::sqrt(chord);
}

/// With the first repeated at the end, if periodic.
std::vector<glm::dvec3> distinct_points(std::span<const glm::dvec3> given, bool periodic) {
    check_points(given, "the curve");
    double extent = 0;
    for (const glm::dvec3& point : given) {
        extent = std::max(extent, glm::distance(point, given.front()));
    }
    const auto same = [&](const glm::dvec3& a, const glm::dvec3& b) {
        return glm::distance(a, b) <= 1e-9 * extent;
    };
    std::vector<glm::dvec3> points;
    std::unique_copy(given.begin(), given.end(), std::back_inserter(points), same);
    if (periodic && points.size() > 1 && same(points.front(), points.back())) {
        points.pop_back();
    }
    if (points.size() < (periodic ? 3U : 2U)) {
        fail(ErrorCode::invalid_input, "{} distinct points are needed, not {}",
             periodic ? "three" : "two", points.size());
    }
    if (periodic) {
        points.push_back(points.front());
    }
    return points;
}

}  // namespace

Result<Curve> interpolate(std::span<const glm::dvec3> points, const InterpolationOptions& options) {
    return guarded<Curve>([&] {
        if (options.periodic && (options.start_tangent || options.end_tangent)) {
            fail(ErrorCode::invalid_argument, "a periodic curve has no ends to give tangents to");
        }
        const std::vector<glm::dvec3> through = distinct_points(points, options.periodic);
        std::vector<Bezier> spans(through.size() - 1);
        std::vector<double> widths(spans.size());
        std::vector<double> breaks{0};
        for (std::size_t i = 0; i < spans.size(); ++i) {
            widths[i] = step_between(through[i], through[i + 1], options.spacing);
            breaks.push_back(breaks.back() + widths[i]);
        }
        BezierCurve values(through.size() - (options.periodic ? 1 : 0));
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = lifted(through[i], 1);
        }
        const auto slope_of = [](const std::optional<glm::dvec3>& tangent) {
            return tangent ? std::optional(Homogeneous(*tangent, 0)) : std::nullopt;
        };
        const BezierCurve slopes =
            CubicSpline(widths, options.periodic)
                .slopes(values, {slope_of(options.start_tangent), slope_of(options.end_tangent)});
        for (std::size_t i = 0; i < spans.size(); ++i) {
            const double third = widths[i] / 3;
            spans[i].points = {through[i], through[i] + third * glm::dvec3(slopes[i]),
                               through[i + 1] - third * glm::dvec3(slopes[(i + 1) % slopes.size()]),
                               through[i + 1]};
        }
        return Curve::create(std::move(spans), std::move(breaks));
    });
}

}  // namespace patchloom
