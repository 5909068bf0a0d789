// Piegl and Tiller, "The NURBS Book", sections 2.5 and 4.5.
#include "brep/nurbs_evaluator.hpp"

#include <algorithm>

#include "core/size_checks.hpp"
#include "patch/nurbs_pieces.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::brep {
namespace {

/// The basis functions that do not vanish at one parameter, and their slopes.
struct Basis {
    Basis(const KnotAxis& axis, double t) {
        const KnotSpan& span =
            *std::lower_bound(axis.spans.begin(), axis.spans.end() - 1, t,
                              [](const KnotSpan& own, double value) { return own.to <= value; });
        const double* const knot = &axis.knots[span.last_knot];
        const auto degree = static_cast<std::ptrdiff_t>(axis.degree);
        values[0] = 1;
        for (std::ptrdiff_t step = 1; step <= degree; ++step) {
            double carried = 0;
            double last_share = 0;
            for (std::ptrdiff_t j = 0; j < step; ++j) {
                const double share = values[j] / (knot[j + 1] - knot[j + 1 - step]);
                values[j] = carried + share * (knot[j + 1] - t);
                carried = share * (t - knot[j + 1 - step]);
                slopes[j] = static_cast<double>(step) * (last_share - share);
                last_share = share;
            }
            values[step] = carried;
            slopes[step] = static_cast<double>(step) * last_share;
        }
        for (std::size_t i = 0; i <= axis.degree; ++i) {
            const std::size_t point = span.first_point + i;
            points[i] = point < axis.point_count ? point : point % axis.point_count;
        }
    }

    std::array<double, limits::max_degree + 1> values;
    std::array<double, limits::max_degree + 1> slopes;
    std::array<std::size_t, limits::max_degree + 1> points;
};

}  // namespace

NurbsEvaluator::NurbsEvaluator(const NurbsSurface& given)
    : surface(given), axes(checked_axes(given)) {
    check_points(surface.points, "the surface");
}

FirstOrder NurbsEvaluator::at(const glm::dvec2& uv) const {
    const Basis u(axes[0], uv.x);
    const Basis v(axes[1], uv.y);
    const glm::dvec3& anchor = surface.points[v.points[0] * axes[0].point_count + u.points[0]];
    Homogeneous point(0), by_u(0), by_v(0);
    for (std::size_t j = 0; j <= axes[1].degree; ++j) {
        const std::size_t start = v.points[j] * axes[0].point_count;
        Homogeneous row(0), row_by_u(0);
        for (std::size_t i = 0; i <= axes[0].degree; ++i) {
            const std::size_t index = start + u.points[i];
            const Homogeneous control =
                lifted(surface.points[index] - anchor,
                       surface.weights.empty() ? 1 : surface.weights[index]);
            row += u.values[i] * control;
            row_by_u += u.slopes[i] * control;
        }
        point += v.values[j] * row;
        by_u += v.values[j] * row_by_u;
        by_v += v.slopes[j] * row;
    }
    const double scale = 1 / point.w;
    const glm::dvec3 offset = scale * glm::dvec3(point);
    return {anchor + offset, scale * (glm::dvec3(by_u) - by_u.w * offset),
            scale * (glm::dvec3(by_v) - by_v.w * offset)};
}

NurbsCurve NurbsEvaluator::iso_curve(int axis, double value) const {
    const Basis fixed(axes[axis], value);
    NurbsCurve curve{axis == 0 ? surface.v : surface.u};
    for (std::size_t k = 0; k < axes[1 - axis].point_count; ++k) {
        Homogeneous sum(0);
        for (std::size_t i = 0; i <= axes[axis].degree; ++i) {
            const std::size_t index = axis == 0 ? k * axes[0].point_count + fixed.points[i]
                                                : fixed.points[i] * axes[0].point_count + k;
            sum += fixed.values[i] * lifted(surface.points[index] - surface.points[0],
                                            surface.weights.empty() ? 1 : surface.weights[index]);
        }
        curve.points.push_back(surface.points[0] + projected(sum));
        curve.weights.push_back(sum.w);
    }
    return curve;
}

}  // namespace patchloom::brep
