#include <algorithm>

#include <GeomAPI.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Precision.hxx>
#include <gp_Pln.hxx>

#include "brep/curve_fit.hpp"
#include "cad/occt/geometry.hpp"
#include "cad/occt/shapes.hpp"
#include "core/failure.hpp"
#include "spline/fitter.hpp"

namespace patchloom::cad {
namespace {

template <class Kind, class Base>
Handle(Kind) as(const Handle(Base) & thing) {
    return Handle(Kind)::DownCast(thing);
}

NurbsAxis axis_of(int degree, const NCollection_Array1<double>& knots) {
    return {static_cast<std::uint32_t>(degree), {knots.begin(), knots.end()}};
}

TrimmedCurve spline_from(Handle(Geom_BSplineCurve) spline, double from, double to) {
    if (spline->IsPeriodic()) {
        spline = as<Geom_BSplineCurve>(spline->Copy());
        spline->SetNotPeriodic();
    }
    NurbsCurve own{axis_of(spline->Degree(), spline->KnotSequence())};
    for (int i = 1; i <= spline->NbPoles(); ++i) {
        own.points.push_back(vector_of(spline->Pole(i)));
        own.weights.insert(own.weights.end(), spline->IsRational() ? 1 : 0, spline->Weight(i));
    }
    return TrimmedCurve(value_or_fail(nurbs_curve(own))).part(from, to);
}

NurbsSurface nurbs_from(Handle(Geom_BSplineSurface) spline) {
    if (spline->IsUPeriodic() || spline->IsVPeriodic()) {
        spline = as<Geom_BSplineSurface>(spline->Copy());
        spline->SetUNotPeriodic();
        spline->SetVNotPeriodic();
    }
    NurbsSurface surface{axis_of(spline->UDegree(), spline->UKnotSequence()),
                         axis_of(spline->VDegree(), spline->VKnotSequence())};
    for (int j = 1; j <= spline->NbVPoles(); ++j) {
        for (int i = 1; i <= spline->NbUPoles(); ++i) {
            surface.points.push_back(vector_of(spline->Pole(i, j)));
            if (spline->IsURational() || spline->IsVRational()) {
                surface.weights.push_back(spline->Weight(i, j));
            }
        }
    }
    return surface;
}

TrimmedCurve whole_of(const Handle(Geom_Curve) & curve) {
    // A line has no end. An open conic is taken to some hundreds of times its own size.
    const double far = as<Geom_Line>(curve) ? std::numeric_limits<double>::infinity() : 6;
    const auto bounded = [&](double t) {
        return Precision::IsInfinite(t) ? std::copysign(far, t) : t;
    };
    return curve_from(curve, bounded(curve->FirstParameter()), bounded(curve->LastParameter()));
}

brep::Surface elementary_from(const Handle(Geom_ElementarySurface) & surface) {
    const gp_Ax3& axes = surface->Position();
    brep::Frame frame{vector_of(axes.Location()), vector_of(axes.XDirection().XYZ()),
                      vector_of(axes.YDirection().XYZ()), vector_of(axes.Direction().XYZ())};
    if (const auto cylinder = as<Geom_CylindricalSurface>(surface)) {
        return {brep::Cylinder{frame, cylinder->Radius()}};
    }
    if (const auto cone = as<Geom_ConicalSurface>(surface)) {
        return {brep::Cone{frame, cone->RefRadius(), cone->SemiAngle()}};
    }
    if (const auto sphere = as<Geom_SphericalSurface>(surface)) {
        return {brep::Sphere{frame, sphere->Radius()}};
    }
    if (const auto torus = as<Geom_ToroidalSurface>(surface)) {
        return {brep::Torus{frame, torus->MajorRadius(), torus->MinorRadius()}};
    }
    frame.z = glm::cross(frame.x, frame.y);
    return {brep::Plane{frame}};
}

}  // namespace

TrimmedCurve curve_from(Handle(Geom_Curve) curve, double from, double to) {
    while (const auto trimmed = as<Geom_TrimmedCurve>(curve)) {
        curve = trimmed->BasisCurve();
    }
    if (as<Geom_Line>(curve)) {
        return TrimmedCurve::line(vector_of(curve->Value(0)), vector_of(curve->DN(0, 1).XYZ()),
                                  from, to);
    }
    if (as<Geom_Circle>(curve) || as<Geom_Ellipse>(curve)) {
        const glm::dvec3 centre = vector_of(as<Geom_Conic>(curve)->Location());
        return TrimmedCurve::ellipse(centre, vector_of(curve->Value(0)) - centre,
                                     vector_of(curve->DN(0, 1).XYZ()), from, to);
    }
    if (const auto spline = as<Geom_BezierCurve>(curve) ? GeomConvert::CurveToBSplineCurve(curve)
                                                        : as<Geom_BSplineCurve>(curve)) {
        return spline_from(spline, from, to);
    }
    const glm::dvec3 tolerance(
        fit_share *
        (curve->Value(from).Distance(curve->Value((from + to) / 2)) + Precision::Confusion()));
    return brep::fit_curve(
        [&](double t) {
            return brep::FitSample{vector_of(curve->Value(t)), tolerance};
        },
        std::array{from, to});
}

TrimmedCurve pcurve_from(const Handle(Geom2d_Curve) & pcurve, double from, double to) {
    TrimmedCurve curve = curve_from(GeomAPI::To3d(pcurve, gp_Pln(gp::XOY())), from, to);
    if (curve.kind() != TrimmedCurve::Kind::ellipse && curve.start() == from && curve.end() == to) {
        return curve;
    }
    const glm::dvec3 tolerance(fit_share * curve.extent().size());
    return brep::fit_curve(
        [&](double t) {
            return brep::FitSample{curve.at(t), tolerance};
        },
        std::array{from, to});
}

brep::Surface surface_from(Handle(Geom_Surface) surface) {
    while (const auto trimmed = as<Geom_RectangularTrimmedSurface>(surface)) {
        surface = trimmed->BasisSurface();
    }
    if (const auto elementary = as<Geom_ElementarySurface>(surface)) {
        return elementary_from(elementary);
    }
    if (const auto offset = as<Geom_OffsetSurface>(surface)) {
        return offset_surface(surface_from(offset->BasisSurface()), offset->Offset());
    }
    if (const auto extrusion = as<Geom_SurfaceOfLinearExtrusion>(surface)) {
        return {brep::Extrusion{whole_of(extrusion->BasisCurve()),
                                vector_of(extrusion->Direction().XYZ())}};
    }
    if (const auto turned = as<Geom_SurfaceOfRevolution>(surface)) {
        return {brep::Revolution{whole_of(turned->BasisCurve()), vector_of(turned->Location()),
                                 vector_of(turned->Axis().Direction().XYZ())}};
    }
    const auto spline = as<Geom_BSplineSurface>(surface);
    return {nurbs_from(spline ? spline : GeomConvert::SurfaceToBSplineSurface(surface))};
}

}  // namespace patchloom::cad
