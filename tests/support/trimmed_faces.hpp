#pragma once

#include "support/curves.hpp"

namespace patchloom::test {

/// The unit square at z = 0, whose (u,v) is its (x,y). It has 3 by 3 knot spans.
NurbsSurface plate();

/// Of radius 1, from z = 0 to 1. Its u runs from 0 to 4 round the z axis, and its v is z.
NurbsSurface tube();

Trim round_trim(const glm::dvec2& centre, double radius);

/// A trim for each side.
std::vector<Trim> polygon_trims(const std::vector<glm::dvec2>& corners, bool closed = true);

/// Faces without topology: a block 4 by 4 by 1 with tube() bored through it. The ends' holes are
/// wider than the tube by `misfit`.
std::vector<TrimmedFace> bored_block(double misfit = 0);

/// globe() in two faces: a round piece, and the rest.
PatchSet patched_globe();

}  // namespace patchloom::test
