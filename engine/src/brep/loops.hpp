// Loops as polygons in (u,v).
#pragma once

#include "patch/brep.hpp"

namespace patchloom::brep {

/// How many segments follow a pcurve closely enough to tell its inside from its outside.
int segment_count(const TrimmedCurve& pcurve);

std::vector<glm::dvec2> polygon_of(const Loop& loop);

/// Of the pcurves.
Extent extent_of(const Loop& loop);

bool repeats_an_edge(const Loop& loop);

void shift(Loop& loop, const glm::dvec2& step);

/// Turns closed loops so that what is inside an odd number of them is on their left, or if they
/// `are_holes`, on their right. Gives how many it turned.
std::size_t put_face_on_left(std::span<Loop> loops, bool are_holes = false);

/// Follows the pairs of ends round, where ends 2i and 2i + 1 start and finish coedge i. Each loop
/// runs the way that most of its coedges did.
std::vector<Loop> loops_through(Loop coedges, std::span<const std::uint32_t> partners);

}  // namespace patchloom::brep
