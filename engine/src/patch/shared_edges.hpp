#pragma once

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Finds the distinct edges of the patches, appends their curves, and fills in every patch's sides.
void find_shared_edges(detail::PatchSetData& data, double reach);

}  // namespace patchloom
