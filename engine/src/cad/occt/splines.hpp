// Our curves and patches as Open CASCADE's, and as its lines, circles and revolutions where they
// are.
#pragma once

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS_Face.hxx>

#include "patchloom/patch/patch_set.hpp"
#include "patchloom/spline/curve.hpp"

namespace patchloom::cad {

/// With the same parameter.
Handle(Geom_BSplineCurve) b_spline_of(const Curve& curve, double tolerance);

/// From patches by rows. Without knots, they are spaced to make it as smooth as can be.
Handle(Geom_BSplineSurface)
    b_spline_of(std::vector<BezierPatch> patches, std::size_t columns, double tolerance,
                std::array<std::vector<double>, 2> knots = {});

/// A line or an arc, if it is one. Otherwise itself.
Handle(Geom_Curve) simplest(const Handle(Geom_Curve) & curve, double tolerance);

/// On a cylinder, a cone, a sphere or a torus if it is one, since booleans are far surer on those.
TopoDS_Face whole_face(const Handle(Geom_BSplineSurface) & surface, double tolerance);

}  // namespace patchloom::cad
