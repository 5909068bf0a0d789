#include <algorithm>

#include <Geom2d_Line.hxx>
#include <GeomAPI.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <gp_Pln.hxx>

#include "brep/surface_map.hpp"
#include "cad/occt/geometry.hpp"
#include "cad/occt/shapes.hpp"
#include "cad/occt/splines.hpp"
#include "core/failure.hpp"

namespace patchloom::cad {
namespace {

gp_Ax3 axes_of(const brep::Frame& frame) {
    return {xyz_of(frame.origin), xyz_of(frame.z), xyz_of(frame.x)};
}

/// And the scale and shift from our parameter to its.
std::pair<Handle(Geom_Curve), glm::dvec2> kernel_profile(const TrimmedCurve& profile,
                                                         double tolerance) {
    const KernelCurve own = kernel_curve(profile, tolerance);
    const bool is_line = profile.kind() == TrimmedCurve::Kind::line;
    const bool is_whole =
        profile.spline() != nullptr || profile.period() > 0 || !std::isfinite(own.to - own.from);
    return {is_whole ? own.curve
                     : Handle(Geom_Curve)(
                           new Geom_TrimmedCurve(own.curve, own.from, own.to, true, false)),
            is_line ? glm::dvec2(glm::length(profile.a()), 0)
                    : glm::dvec2(1, own.from - profile.start())};
}

Handle(Geom_Surface) kernel_nurbs(const brep::Surface& surface, double tolerance) {
    const brep::SurfaceMap map(surface);
    const auto& [min, max] = map.domain();
    brep::Sheet sheet = map.sheet(map.domain());
    std::array<std::vector<double>, 2> knots{{{min.x}, {min.y}}};
    for (const BezierPatch& patch : sheet.patches) {
        for (const int axis : {0, 1}) {
            if (patch.domain.max[axis] > knots[axis].back()) {
                knots[axis].push_back(patch.domain.max[axis]);
            }
        }
    }
    const std::size_t columns = knots[0].size() - 1;
    return b_spline_of(std::move(sheet.patches), columns, 1e-3 * tolerance, std::move(knots));
}

}  // namespace

KernelCurve kernel_curve(const TrimmedCurve& curve, double tolerance) {
    if (const Curve* spline = curve.spline()) {
        return {b_spline_of(*spline, 1e-3 * tolerance), curve.start(), curve.end()};
    }
    if (curve.kind() == TrimmedCurve::Kind::line) {
        const double speed = glm::length(curve.a());
        return {new Geom_Line(xyz_of(curve.origin()), xyz_of(curve.a())), speed* curve.start(),
                speed* curve.end()};
    }
    const TrimmedCurve conic = on_principal_axes(curve);
    const gp_Ax2 axes(xyz_of(conic.origin()),
                      xyz_of(glm::normalize(glm::cross(conic.a(), conic.b()))), xyz_of(conic.a()));
    const double a = glm::length(conic.a());
    const double b = glm::length(conic.b());
    return {a - b < 1e-12 * a ? Handle(Geom_Curve)(new Geom_Circle(axes, a))
                              : Handle(Geom_Curve)(new Geom_Ellipse(axes, a, b)),
            conic.start(), conic.end()};
}

Handle(Geom2d_Curve) kernel_pcurve(const TrimmedCurve& given, double from, double to) {
    const TrimmedCurve pcurve = given.over(from, to);
    if (pcurve.spline() == nullptr && std::abs(glm::length(pcurve.a()) - 1) < 1e-12) {
        return new Geom2d_Line({pcurve.origin().x, pcurve.origin().y},
                               gp_Dir2d(pcurve.a().x, pcurve.a().y));
    }
    return GeomAPI::To2d(
        b_spline_of(value_or_fail(Curve::create(pcurve.bezier_spans(), pcurve.breaks())), 1e-12),
        gp_Pln(gp::XOY()));
}

KernelSurface kernel_surface(const brep::Surface& surface, double tolerance) {
    if (const auto* plane = surface.as<brep::Plane>()) {
        return {new Geom_Plane(axes_of(plane->frame))};
    }
    if (const auto* cylinder = surface.as<brep::Cylinder>()) {
        return {new Geom_CylindricalSurface(axes_of(cylinder->frame), cylinder->radius)};
    }
    if (const auto* cone = surface.as<brep::Cone>()) {
        return {new Geom_ConicalSurface(axes_of(cone->frame), cone->half_angle, cone->radius)};
    }
    if (const auto* sphere = surface.as<brep::Sphere>()) {
        return {new Geom_SphericalSurface(axes_of(sphere->frame), sphere->radius)};
    }
    if (const auto* torus = surface.as<brep::Torus>()) {
        return {new Geom_ToroidalSurface(axes_of(torus->frame), torus->major, torus->minor)};
    }
    if (const auto* extrusion = surface.as<brep::Extrusion>()) {
        const auto [profile, pace] = kernel_profile(extrusion->profile, tolerance);
        return {new Geom_SurfaceOfLinearExtrusion(profile, xyz_of(extrusion->direction)),
                {{pace.x, 0, 0, 0},
                 {0, glm::length(extrusion->direction), 0, 0},
                 {0, 0, 0, 0},
                 {pace.y, 0, 0, 1}}};
    }
    if (const auto* revolution = surface.as<brep::Revolution>()) {
        const auto [profile, pace] = kernel_profile(revolution->profile, tolerance);
        return {new Geom_SurfaceOfRevolution(
                    profile, {xyz_of(revolution->origin), xyz_of(revolution->axis)}),
                {{1, 0, 0, 0}, {0, pace.x, 0, 0}, {0, 0, 0, 0}, {0, pace.y, 0, 1}}};
    }
    return {kernel_nurbs(surface, tolerance)};
}

}  // namespace patchloom::cad
