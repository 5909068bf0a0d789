#pragma once

#include <span>
#include <vector>

#include "patchloom/patch/patch_set.hpp"
#include "patchloom/spline/nurbs_surface.hpp"

namespace patchloom {

/// One patch for each pair of knot spans. Each surface is a face, and keeps its own (u,v).
Result<PatchSet> nurbs_patches(std::span<const NurbsSurface> surfaces,
                               const JoinOptions& options = {});

}  // namespace patchloom
