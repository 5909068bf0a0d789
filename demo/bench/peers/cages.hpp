#pragma once

#include "patchloom/model/subdivision.hpp"

namespace patchloom::demo {

/// A rippled ball of about that many quads. One face in a hundred is drawn out into a stud, so 7%
/// of its vertices are extraordinary.
Cage studded_ball(std::uint32_t faces);

/// Prints the time and memory from a cage of quads to a mesh, beside OpenSubdiv's at the same
/// measured error. That is the error of 2 to the power of `level` segments along each edge.
void compare_subdivision(const Cage& cage, int level, int rounds);

/// The same, from moved points to the positions and normals of a mesh that has its triangles.
void compare_moved_cages(const Cage& cage, int level, int rounds);

}  // namespace patchloom::demo
