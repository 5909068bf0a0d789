#pragma once

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Whether an open edge runs along an open edge of another patch. PatchSet::create leaves such a
/// pair if the two differ in pace, or if cuts cannot line up their ends. Only sewing closes those.
bool has_overlapping_open_edges(const PatchSet& set, double reach);

}  // namespace patchloom
