// Canonical recognition: splines that are really lines, circles or elementary surfaces. Each form
// is fitted through three points, and kept only if samples from all over lie within the tolerance.
#pragma once

#include "brep/surface_map.hpp"

namespace patchloom::brep {

/// From the first of these points to the last. They are in their order along it.
std::optional<TrimmedCurve> line_or_arc_through(std::span<const glm::dvec3> points,
                                                double tolerance);

/// A line or an arc between the same ends, if it is one. Otherwise itself.
TrimmedCurve simplest(const TrimmedCurve& curve, double tolerance);

/// The cylinder, cone, sphere or torus that a NURBS was turned from, or null.
std::shared_ptr<const Surface> elementary_form(const SurfaceMap& nurbs, double tolerance);

}  // namespace patchloom::brep
