// A cage's limit surface as OpenSubdiv makes it.
#pragma once

#include <functional>
#include <span>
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

enum class MovingRoute { bfr, patch_table, stencil_table };

/// Rewrites the positions and normals of a mesh that was made by Bfr, for other points of its cage.
using CageMover = std::function<void(std::span<const glm::vec3>, Mesh&)>;

/// All that depends only on the cage's topology is done here, once.
CageMover opensubdiv_mover(const Cage& cage, MovingRoute route, int level);

}  // namespace patchloom::demo
