#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::gpu {

/// For displacement, the patches that share each edge and each corner, in one order for all who
/// ask.
///
/// First come glsl::seam_words for each patch: one for each of its sides, one for each of their
/// first corners, and room for its speeds. Each of the eight says where a list starts: a count,
/// then that many of a patch's address × 8 + side × 2 + reversed. The words are to go at
/// `first_word`.
std::vector<std::uint32_t> list_seams(const PatchSet& set, std::span<const std::uint32_t> addresses,
                                      std::uint32_t first_word);

}  // namespace patchloom::gpu
