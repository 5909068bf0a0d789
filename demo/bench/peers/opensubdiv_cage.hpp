// A cage's limit surface as OpenSubdiv makes it.
#pragma once

#include <vector>

#include "patchloom/mesh/mesh.hpp"
#include "patchloom/model/subdivision.hpp"

namespace patchloom::demo {

/// In doubles, by Bfr at its deepest isolation: a grid of that many segments each way on each face.
std::vector<glm::dvec3> opensubdiv_limit_points(const Cage& cage, int segments);

enum class OpenSubdivRoute { bfr, patch_table, refinement };

/// Positions, normals and triangles in floats, with 2 to the power of `level` segments along each
/// edge. But for refinement, the cage must be of quads, with no holes. Far's own steps have no
/// threads.
Mesh opensubdiv_mesh(const Cage& cage, OpenSubdivRoute route, int level);

}  // namespace patchloom::demo
