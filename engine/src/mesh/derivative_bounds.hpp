#pragma once

#include <glm/vec3.hpp>

#include "patch/rational_net.hpp"

namespace patchloom {

/// (Muu, Muv, Mvv), proven from the control net: a triangle of surface points within a box of h by
/// k in (u,v) is within (Muu h² + 2 Muv h k + Mvv k²) / 8 of the surface, and the surface of it.
glm::dvec3 derivative_bounds(const RationalNet& net);

/// The highest rates at which the first and last steps of each line are still about this long.
glm::dvec2 finest_rates(const RationalNet& net, double shortest_step);

/// Whether the patch is, within `slack`, the flat convex quadrilateral or triangle of its corners.
bool is_flat_quad(const RationalNet& net, double slack);

}  // namespace patchloom
