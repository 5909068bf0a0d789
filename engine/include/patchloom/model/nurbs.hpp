#pragma once

#include <span>
#include <vector>

#include "patchloom/patch/patch_set.hpp"
#include "patchloom/spline/nurbs_curve.hpp"

namespace patchloom {

struct NurbsSurface {
    NurbsAxis u{};
    NurbsAxis v{};
    std::vector<glm::dvec3> points{};  ///< u runs fastest. Not multiplied by their weights.
    std::vector<double> weights{};     ///< Positive: one for each point, or none.
};

/// One patch for each pair of knot spans. Each surface is a face, and keeps its own (u,v).
Result<PatchSet> nurbs_patches(std::span<const NurbsSurface> surfaces,
                               const JoinOptions& options = {});

}  // namespace patchloom
