#pragma once

#include "patchloom/patch/patch_set.hpp"
#include "patchloom/spline/nurbs_surface.hpp"

namespace patchloom::brep {

/// The values of u between a grid's columns, and of v between its rows, with both ends.
using GridLines = std::array<std::vector<double>, 2>;

/// From 0, and spaced so that the partials run on from patch to patch. The patches come by rows.
GridLines smooth_lines(std::span<const BezierPatch> patches, std::size_t columns);

/// The patches have the same degrees. Each line is a knot of full multiplicity.
NurbsSurface nurbs_of_grid(std::span<const BezierPatch> patches, const GridLines& lines);

}  // namespace patchloom::brep
