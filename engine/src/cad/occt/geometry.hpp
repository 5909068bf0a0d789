// Between Open CASCADE's curves and surfaces and ours.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>

#include "brep/surface.hpp"

namespace patchloom::cad {

// These keep the parameter. They are exact, but for hyperbolas and offsets, which are fitted.
TrimmedCurve curve_from(Handle(Geom_Curve) curve, double from, double to);
TrimmedCurve pcurve_from(const Handle(Geom2d_Curve) & pcurve, double from, double to);
brep::Surface surface_from(Handle(Geom_Surface) surface);

/// Its lines go at unit speed and its ellipses start at their major axes, so the range may change.
struct KernelCurve {
    Handle(Geom_Curve) curve;
    double from = 0;
    double to = 0;
};
KernelCurve kernel_curve(const TrimmedCurve& curve, double tolerance);

/// Over this range of the parameter.
Handle(Geom2d_Curve) kernel_pcurve(const TrimmedCurve& pcurve, double from, double to);

struct KernelSurface {
    Handle(Geom_Surface) surface;
    glm::dmat4 to_uv{1};  ///< From our (u,v) to its.
};

/// It must be as brep::baked leaves it.
KernelSurface kernel_surface(const brep::Surface& surface, double tolerance);

}  // namespace patchloom::cad
