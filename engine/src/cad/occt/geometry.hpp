// From Open CASCADE's curves and surfaces to ours.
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

}  // namespace patchloom::cad
