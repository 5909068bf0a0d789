#pragma once

#include "mesh/cells/face_mesh.hpp"

namespace patchloom::cells {

/// Where the points and edges that faces share are in Cells.
struct SharedNumbers {
    std::vector<std::uint32_t> first_points;  ///< For each edge: that of its sample 1.
    std::vector<std::uint32_t> first_edges;   ///< For each edge: that of its piece 0.
    std::uint32_t point_count = 0;
    std::uint32_t edge_count = 0;
};

/// The face's cells, and its own points and edges, which are numbered on from the shared ones.
/// Bounds are left unset.
Cells cells_of_face(const PatchSet& set, std::uint32_t face, const FaceMesh& mesh,
                    cutting::FaceGrid& grid, const SharedNumbers& shared);

}  // namespace patchloom::cells
