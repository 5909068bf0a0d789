#pragma once

#include "mesh/bending.hpp"
#include "mesh/trim/face_grid.hpp"

namespace patchloom::cutting {

struct EdgeSample {
    double t;
    glm::dvec3 position;
};

/// Points along an edge, with both its vertices: enough for its own bends, and for the grid of each
/// face on it.
std::vector<EdgeSample> sample_edge(const brep::Brep& body, const brep::Edge& edge,
                                    std::span<const brep::EdgeUse> uses,
                                    std::span<const std::optional<FaceGrid>> grids,
                                    const Allowance& allowance);

}  // namespace patchloom::cutting
