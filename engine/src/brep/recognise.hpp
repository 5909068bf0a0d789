// Canonical recognition: splines that are really lines, circles or elementary surfaces. Each form
// is fitted through three points, and kept only if samples from all over lie within the tolerance.
#pragma once

#include "brep/surface_map.hpp"
#include "patch/brep.hpp"

namespace patchloom::brep {

/// From the first of these points to the last. They are in their order along it.
std::optional<TrimmedCurve> line_or_arc_through(std::span<const glm::dvec3> points,
                                                double tolerance);

/// A line or an arc between the same ends, if it is one. Otherwise itself.
TrimmedCurve simplest(const TrimmedCurve& curve, double tolerance);

/// For a face on a NURBS. If that is a plane, a cylinder, a cone, a sphere or a torus, the face is
/// put on that instead, and loses its pcurves.
void simplify_surface(Face& face, double tolerance);

}  // namespace patchloom::brep
