#pragma once

#include <cstdint>
#include <vector>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::gpu {

/// For displacement, the patches that share each edge and each corner, in one order for all who
/// ask.
///
/// First come eight words for each patch, for its sides and then their first corners. Each says
/// where a list starts: a count, then that many of patch × 8 + side × 2 + reversed.
std::vector<std::uint32_t> list_seams(const PatchSet& set);

}  // namespace patchloom::gpu
