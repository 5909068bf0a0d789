#pragma once

#include <span>
#include <vector>

#include "mesh/bending.hpp"

namespace patchloom {

/// Splits each patch in 1, 2 or 4 each way, where that saves triangles. Patches in a chain, joined
/// by opposite sides, are split alike, so that each side of a piece is still one whole edge.
std::vector<Split> choose_splits(const PatchSet& set, std::span<const Bending> bendings,
                                 unsigned threads);

}  // namespace patchloom
