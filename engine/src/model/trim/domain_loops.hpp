#pragma once

#include "brep/surface_map.hpp"
#include "patchloom/model/trimmed.hpp"

namespace patchloom::trimming {

/// A point of (u,v), with the surface's domain as the unit square.
inline glm::dvec3 in_unit_square(const brep::Window& domain, const glm::dvec2& uv) {
    return {(uv - domain.min) / (domain.max - domain.min), 0};
}

/// Its surface, less what lies wholly beyond its loops, if those close as they are.
NurbsSurface cropped(const TrimmedFace& face);

/// Curves without corners that close within the domain. Those that crossed a seam are cut there,
/// and joined along it, as they are along a pole. Sides within `reach` of each other make a seam.
std::vector<Curve> closed_in_domain(const brep::SurfaceMap& surface, std::vector<Curve> curves,
                                    bool keeps_boundary, double reach);

}  // namespace patchloom::trimming
