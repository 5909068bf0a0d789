#include "cad/occt/geometry.hpp"

#include <numbers>

#include <GeomConvert.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_TrimmedCurve.hxx>

#include "cad/occt/shapes.hpp"
#include "core/failure.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

template <class Kind, class Base>
Handle(Kind) as(const Handle(Base) & thing) {
    return Handle(Kind)::DownCast(thing);
}

/// Of the conic centre + a cos t + b sin t.
PacedCurve conic_arc(const glm::dvec3& centre, const glm::dvec3& a, const glm::dvec3& b,
                     double from, double to) {
    if (!(to - from < 1e3)) {
        fail(ErrorCode::invalid_input, "a circle runs round too many times");
    }
    const int count =
        std::max(1, static_cast<int>(std::ceil((to - from) / (std::numbers::pi / 2) - 1e-3)));
    PacedCurve arc{{{2, {from}}}, {from, (to - from) / count}};
    for (int i = 0; i <= 2 * count; ++i) {
        const double t = std::lerp(from, to, i / (2.0 * count));
        const double weight = i % 2 == 0 ? 1 : std::cos(arc.pace.step / 2);
        arc.curve.points.push_back(centre + (std::cos(t) * a + std::sin(t) * b) / weight);
        arc.curve.weights.push_back(weight);
        arc.curve.axis.knots.insert(arc.curve.axis.knots.end(), i % 2 == 0 ? 2 : 0, t);
    }
    arc.curve.axis.knots.push_back(to);
    return arc;
}

/// A segment of a periodic spline may come back whole periods away, so then it is moved to `from`.
NurbsAxis axis_of(int degree, const TColStd_Array1OfReal& knots, double from, double to,
                  bool is_segment) {
    NurbsAxis axis{static_cast<std::uint32_t>(degree), {knots.begin(), knots.end()}};
    const double shift = is_segment ? from - axis.knots[axis.degree] : 0;
    std::ranges::for_each(axis.knots, [&](double& knot) { knot += shift; });
    axis.range = {std::max(from, axis.knots[axis.degree]),
                  std::min(to, axis.knots.end()[-1 - degree])};
    return axis;
}

NurbsCurve fitted(const Handle(Geom_Curve) & curve, double from, double to, double tolerance) {
    constexpr std::size_t degree = 5;
    const Curve fit = fitted_curve([&](double t) { return vector_of(curve->Value(t)); },
                                   std::array{from, to}, Fitter(tolerance));
    NurbsCurve result{{degree, std::vector(degree + 1, from)}, {fit.at(from)}};
    for (std::size_t i = 0; i < fit.spans().size(); ++i) {
        Bezier span = fit.spans()[i];
        while (span.degree() < degree) {
            span = span.elevated();
        }
        result.points.insert(result.points.end(), span.points.begin() + 1, span.points.end());
        result.axis.knots.insert(result.axis.knots.end(), degree, fit.breaks()[i + 1]);
    }
    result.axis.knots.push_back(to);
    return result;
}

PacedSurface spline_surface(Handle(Geom_BSplineSurface) spline, const Domain& range) {
    const bool is_periodic = spline->IsUPeriodic() || spline->IsVPeriodic();
    if (is_periodic) {
        spline = as<Geom_BSplineSurface>(spline->Copy());
        spline->Segment(range.min.x, range.max.x, range.min.y, range.max.y);
    }
    NurbsSurface surface{
        axis_of(spline->UDegree(), spline->UKnotSequence(), range.min.x, range.max.x, is_periodic),
        axis_of(spline->VDegree(), spline->VKnotSequence(), range.min.y, range.max.y, is_periodic)};
    for (int j = 1; j <= spline->NbVPoles(); ++j) {
        for (int i = 1; i <= spline->NbUPoles(); ++i) {
            surface.points.push_back(vector_of(spline->Pole(i, j)));
            surface.weights.push_back(spline->Weight(i, j));
        }
    }
    return {surface};
}

PacedSurface extrusion_of(const Handle(Geom_Surface) & surface, const Domain& range,
                          double tolerance) {
    const PacedCurve low =
        nurbs_of(surface->VIso(range.min.y), range.min.x, range.max.x, tolerance);
    const glm::dvec3 rise = vector_of(surface->Value(range.min.x, range.max.y)) -
                            vector_of(surface->Value(range.min.x, range.min.y));
    NurbsSurface result{low.curve.axis,
                        {1, {range.min.y, range.min.y, range.max.y, range.max.y}},
                        low.curve.points,
                        low.curve.weights};
    for (const glm::dvec3& point : low.curve.points) {
        result.points.push_back(point + rise);
    }
    result.weights.insert(result.weights.end(), low.curve.weights.begin(), low.curve.weights.end());
    return {result, low.pace};
}

PacedSurface revolution_of(const Handle(Geom_Surface) & surface, const gp_Ax1& axis,
                           const Domain& range, double tolerance) {
    const PacedCurve profile = nurbs_of(surface->UIso(0), range.min.y, range.max.y, tolerance);
    const glm::dvec3 way = vector_of(axis.Direction().XYZ());
    PacedSurface result{{{}, profile.curve.axis}, {}, profile.pace};
    for (std::size_t j = 0; j < profile.curve.points.size(); ++j) {
        const glm::dvec3 arm = across(profile.curve.points[j] - vector_of(axis.Location()), way);
        const PacedCurve row = conic_arc(profile.curve.points[j] - arm, arm, glm::cross(way, arm),
                                         range.min.x, range.max.x);
        result.surface.u = row.curve.axis;
        result.u = row.pace;
        result.surface.points.insert(result.surface.points.end(), row.curve.points.begin(),
                                     row.curve.points.end());
        for (const double weight : row.curve.weights) {
            result.surface.weights.push_back(
                weight * (profile.curve.weights.empty() ? 1 : profile.curve.weights[j]));
        }
    }
    return result;
}

/// The bounds of a face's trims may be loose.
void narrow(const Handle(Geom_Surface) & surface, Domain& range) {
    Domain all;
    surface->Bounds(all.min.x, all.max.x, all.min.y, all.max.y);
    if (const auto cone = as<Geom_ConicalSurface>(surface)) {
        const double apex = -cone->RefRadius() / std::sin(cone->SemiAngle());
        (range.min.y + range.max.y > 2 * apex ? all.min.y : all.max.y) = apex;
    }
    for (int axis = 0; axis < 2; ++axis) {
        if (!(axis == 0 ? surface->IsUPeriodic() : surface->IsVPeriodic())) {
            range.min[axis] = std::max(range.min[axis], all.min[axis]);
            range.max[axis] = std::min(range.max[axis], all.max[axis]);
        } else if (as<Geom_BSplineSurface>(surface)) {
            range.max[axis] =
                std::min(range.max[axis], range.min[axis] + all.max[axis] - all.min[axis]);
        }
        if (!(range.min[axis] < range.max[axis] && range.max[axis] - range.min[axis] < 1e50)) {
            fail(ErrorCode::invalid_input, "its trims enclose nothing");
        }
    }
}

}  // namespace

double Pace::ours(double theirs) const {
    const double middle = from + step * (std::floor((theirs - from) / step) + 0.5);
    return step == 0 ? theirs
                     : middle + step / 2 * std::tan((theirs - middle) / 2) / std::tan(step / 4);
}

double Pace::theirs(double ours) const {
    const double middle = from + step * (std::floor((ours - from) / step) + 0.5);
    return step == 0 ? ours
                     : middle + 2 * std::atan((ours - middle) / (step / 2) * std::tan(step / 4));
}

PacedCurve nurbs_of(Handle(Geom_Curve) curve, double from, double to, double tolerance) {
    while (const auto trimmed = as<Geom_TrimmedCurve>(curve)) {
        curve = trimmed->BasisCurve();
    }
    if (as<Geom_Line>(curve)) {
        return {{{1, {from, from, to, to}},
                 {vector_of(curve->Value(from)), vector_of(curve->Value(to))}}};
    }
    if (as<Geom_Circle>(curve) || as<Geom_Ellipse>(curve)) {
        const glm::dvec3 centre = vector_of(as<Geom_Conic>(curve)->Location());
        return conic_arc(centre, vector_of(curve->Value(0)) - centre,
                         vector_of(curve->DN(0, 1).XYZ()), from, to);
    }
    auto spline = as<Geom_BezierCurve>(curve) ? GeomConvert::CurveToBSplineCurve(curve)
                                              : as<Geom_BSplineCurve>(curve);
    if (!spline) {
        return {fitted(curve, from, to, tolerance)};
    }
    const bool is_periodic = spline->IsPeriodic();
    if (is_periodic) {
        spline = as<Geom_BSplineCurve>(spline->Copy());
        spline->Segment(from, std::min(to, from + spline->Period()));
    }
    NurbsCurve result{axis_of(spline->Degree(), spline->KnotSequence(), from, to, is_periodic)};
    for (int i = 1; i <= spline->NbPoles(); ++i) {
        result.points.push_back(vector_of(spline->Pole(i)));
        result.weights.push_back(spline->Weight(i));
    }
    return {result};
}

PacedSurface nurbs_of(Handle(Geom_Surface) surface, Domain& range, double tolerance) {
    while (const auto trimmed = as<Geom_RectangularTrimmedSurface>(surface)) {
        surface = trimmed->BasisSurface();
    }
    if (const auto offset = as<Geom_OffsetSurface>(surface); offset && offset->Surface()) {
        return nurbs_of(offset->Surface(), range, tolerance);
    }
    narrow(surface, range);
    if (as<Geom_Plane>(surface) || as<Geom_SurfaceOfLinearExtrusion>(surface)) {
        return extrusion_of(surface, range, tolerance);
    }
    if (const auto analytic = as<Geom_ElementarySurface>(surface)) {
        const gp_Ax3& frame = analytic->Position();
        return revolution_of(surface, {frame.Location(), frame.XDirection() ^ frame.YDirection()},
                             range, tolerance);
    }
    if (const auto turned = as<Geom_SurfaceOfRevolution>(surface)) {
        return revolution_of(surface, turned->Axis(), range, tolerance);
    }
    if (as<Geom_BSplineSurface>(surface) || as<Geom_BezierSurface>(surface)) {
        return spline_surface(as<Geom_BezierSurface>(surface)
                                  ? GeomConvert::SurfaceToBSplineSurface(surface)
                                  : as<Geom_BSplineSurface>(surface),
                              range);
    }
    const GeomConvert_ApproxSurface fit(
        new Geom_RectangularTrimmedSurface(surface, range.min.x, range.max.x, range.min.y,
                                           range.max.y, true, true),
        tolerance, GeomAbs_C1, GeomAbs_C1, 7, 7, 2000, 1);
    if (!fit.HasResult() || fit.MaxError() > 100 * tolerance) {
        fail(ErrorCode::invalid_input, "no NURBS could be fitted to its offset surface");
    }
    return spline_surface(fit.Surface(), range);
}

}  // namespace patchloom::cad
