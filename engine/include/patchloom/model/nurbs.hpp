#pragma once

#include <span>
#include <vector>

#include "patchloom/patch/deformable.hpp"
#include "patchloom/spline/nurbs_surface.hpp"

namespace patchloom {

/// One patch for each pair of knot spans. Each surface is a face, and keeps its own (u,v).
PATCHLOOM_API Result<PatchSet> nurbs_patches(std::span<const NurbsSurface> surfaces,
                                             const JoinOptions& options = {});

/// The same, following the points and weights of one surface after another.
PATCHLOOM_API Result<Deformable> deformable_nurbs(std::span<const NurbsSurface> surfaces,
                                                  const DeformOptions& options = {});

}  // namespace patchloom
