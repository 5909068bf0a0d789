// Boehm, "Inserting new knots into B-spline curves", 1980.
#include "patchloom/spline/nurbs_curve.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "spline/b_spline.hpp"

namespace patchloom {
namespace {

KnotAxis checked_axis(const NurbsCurve& curve) {
    KnotAxis axis(curve.axis, "the curve", 't');
    if (curve.points.size() != axis.point_count) {
        fail(ErrorCode::invalid_input,
             "the degree and knots need {} control points, but there are {}", axis.point_count,
             curve.points.size());
    }
    check_points(curve.points, "the curve");
    check_weights(curve.weights, curve.points.size(), "the curve");
    return axis;
}

/// Measured from the first point. A periodic curve's points repeat.
Homogeneous control_point(const NurbsCurve& curve, std::size_t i) {
    i %= curve.points.size();
    return lifted(curve.points[i] - curve.points.front(),
                  curve.weights.empty() ? 1 : curve.weights[i]);
}

}  // namespace

Result<NurbsCurve> insert_knot(const NurbsCurve& curve, double knot) {
    return guarded<NurbsCurve>([&] {
        const KnotAxis axis = checked_axis(curve);
        if (!(knot > axis.spans.front().from && knot < axis.spans.back().to)) {
            fail(ErrorCode::invalid_argument, "the knot {} is not between {} and {}", knot,
                 axis.spans.front().from, axis.spans.back().to);
        }
        const std::size_t count = curve.points.size();
        if (curve.axis.periodic && count < axis.degree) {
            fail(ErrorCode::invalid_argument,
                 "to take a knot, a periodic curve needs as many points as its degree");
        }
        const std::span<const double> knots = axis.knots;
        const auto k =
            static_cast<std::size_t>(std::ranges::upper_bound(knots, knot) - knots.begin()) - 1;
        // A periodic curve's changed points may run past its end, and so round to its start.
        const std::size_t first = curve.axis.periodic ? k - axis.degree + 1 : 0;
        BezierCurve points(count + 1);
        for (std::size_t i = first; i <= first + count; ++i) {
            Homogeneous point = control_point(curve, i > k ? i - 1 : i);
            if (i + axis.degree > k && i <= k) {
                const double share = (knot - knots[i]) / (knots[i + axis.degree] - knots[i]);
                point = share * point + (1 - share) * control_point(curve, i - 1);
            }
            points[i % points.size()] = point;
        }
        Bezier net = bezier_of(points, curve.points.front());
        NurbsCurve finer{curve.axis, std::move(net.points), std::move(net.weights)};
        finer.axis.knots.insert(std::ranges::upper_bound(finer.axis.knots, knot), knot);
        return finer;
    });
}

Result<Curve> nurbs_curve(const NurbsCurve& curve) {
    return guarded<Curve>([&] {
        const KnotAxis axis = checked_axis(curve);
        std::vector<Bezier> spans;
        std::vector<double> breaks{axis.spans.front().from};
        BezierCurve window(axis.degree + 1);
        for (const KnotSpan& span : axis.spans) {
            for (std::size_t i = 0; i < window.size(); ++i) {
                window[i] = control_point(curve, span.first_point + i);
            }
            apply_extraction(bezier_extraction(axis.knots, axis.degree, span), window);
            spans.push_back(bezier_of(window, curve.points.front()));
            breaks.push_back(span.to);
        }
        return Curve::create(std::move(spans), std::move(breaks));
    });
}

}  // namespace patchloom
