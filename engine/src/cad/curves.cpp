#include "cad/curves.hpp"

#include <algorithm>
#include <numbers>

#include "brep/curve_fit.hpp"
#include "core/failure.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

TrimmedCurve arc_between(const TrimmedCurve& ellipse, const glm::dvec3& from,
                         const glm::dvec3& to) {
    constexpr double turn = 2 * std::numbers::pi;
    const glm::dvec3 normal = glm::cross(ellipse.a(), ellipse.b());
    const auto angle = [&](const glm::dvec3& point) {
        const glm::dvec3 arm = point - ellipse.origin();
        return std::atan2(glm::dot(glm::cross(ellipse.a(), arm), normal),
                          glm::dot(glm::cross(arm, ellipse.b()), normal));
    };
    const double start = angle(from);
    const double sweep = angle(to) - start;
    // Files round the two ends of a whole circle apart by this much.
    const bool is_whole = std::abs(std::remainder(sweep, turn)) < 1e-9;
    return ellipse.part(start, start + (is_whole ? turn : sweep < 0 ? sweep + turn : sweep));
}

}  // namespace

CurveBetween part_between_points(const TrimmedCurve& curve, const glm::dvec3& from,
                                 const glm::dvec3& to) {
    if (curve.kind() != TrimmedCurve::Kind::spline) {
        return {curve.kind() == TrimmedCurve::Kind::line ? TrimmedCurve::segment(from, to)
                                                         : arc_between(curve, from, to)};
    }
    const double reach = meeting_share * curve.extent().size();
    const auto is_at = [&](const glm::dvec3& point, double share) {
        return glm::distance(point, curve.along(share)) <= reach;
    };
    double start = is_at(from, 0) ? curve.start() : curve.nearest(from);
    double end = is_at(to, 1) ? curve.end() : curve.nearest(to);
    const double length = curve.end() - curve.start();
    if (end - start > 1e-9 * length && from != to) {
        return {curve.part(start, end)};
    }
    if (curve.period() > 0) {
        return {is_at(from, 0) && from == to
                    ? curve
                    : curve.part(start, from == to ? start + length : end + length)};
    }
    // Its ends may be as near each other as its vertices are to it.
    if (glm::distance(curve.along(0), curve.along(1)) < 1e3 * reach) {
        const double margin = 0.02 * length;
        start = start > curve.end() - margin ? curve.start() : start;
        end = end < curve.start() + margin ? curve.end() : end;
        if (start < end) {
            return {curve.part(start, end)};
        }
    }
    return start - end > 1e-9 * length ? CurveBetween{curve.part(end, start), true}
                                       : CurveBetween{TrimmedCurve::segment(from, to)};
}

TrimmedCurve hyperbola(const glm::dvec3& centre, const glm::dvec3& a, const glm::dvec3& b,
                       double from, double to) {
    if (!(from < to && std::max(-from, to) < 50)) {
        fail(ErrorCode::invalid_input, "a hyperbola is trimmed to nothing, or has no end");
    }
    const auto at = [&](double t) { return std::cosh(t) * a + std::sinh(t) * b; };
    // Short arcs keep the weights near 1.
    const int count = static_cast<int>(std::ceil(to - from));
    const double weight = std::cosh((to - from) / count / 2);
    std::vector<Bezier> arcs;
    std::vector<double> joints{from};
    for (int i = 1; i <= count; ++i) {
        const double start = joints.back();
        const double end = joints.emplace_back(std::lerp(from, to, static_cast<double>(i) / count));
        arcs.push_back(
            {{centre + at(start), centre + at((start + end) / 2) / weight, centre + at(end)},
             {1, weight, 1}});
    }
    return TrimmedCurve(value_or_fail(Curve::create(std::move(arcs), std::move(joints))));
}

TrimmedCurve parabola(const glm::dvec3& vertex, const glm::dvec3& a, const glm::dvec3& b,
                      double from, double to) {
    const auto blossom = [&](double s, double t) { return vertex + s * t * a + (s + t) / 2 * b; };
    return TrimmedCurve(value_or_fail(
        Curve::create({{{blossom(from, from), blossom(from, to), blossom(to, to)}}}, {from, to})));
}

TrimmedCurve offset_of(const TrimmedCurve& curve, double distance, const glm::dvec3& normal) {
    const auto shift = [&](const glm::dvec3& tangent) {
        return distance * unit_or_zero(glm::cross(tangent, normal));
    };
    if (curve.kind() == TrimmedCurve::Kind::line) {
        return curve.moved_by(shift(curve.a()));
    }
    const glm::dvec3 tolerance(fit_share * (curve.extent().size() + std::abs(distance)));
    return brep::fit_curve(
        [&](double t) {
            const CurvePoint point = curve.evaluate(t);
            return brep::FitSample{point.position + shift(point.derivative), tolerance};
        },
        curve.breaks());
}

TrimmedCurve polyline_through(std::vector<glm::dvec3> points) {
    points.erase(std::unique(points.begin(), points.end()), points.end());
    return points.size() == 1 ? TrimmedCurve::segment(points[0], points[0])
                              : TrimmedCurve(value_or_fail(polyline(points)));
}

TrimmedCurve as_pcurve(const TrimmedCurve& curve) {
    return curve.kind() == TrimmedCurve::Kind::ellipse ? curve.over(curve.start(), curve.end())
                                                       : curve;
}

}  // namespace patchloom::cad
