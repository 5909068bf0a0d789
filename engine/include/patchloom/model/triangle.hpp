#pragma once

#include <span>
#include <vector>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Its points are listed by rows from one corner, and face the side from which they look like this:
///
///         0
///       1   2        For degree n, the rows are (n,0,0); (n−1,1,0), (n−1,0,1); and so on.
///     3   4   5
struct BezierTriangle {
    std::uint32_t degree = 3;
    std::vector<glm::dvec3> points{};
    std::vector<double> weights{};  ///< Positive: one for each point, or none.
};

/// Exact. Each triangle becomes three four-sided patches that meet at its centre, so none has a
/// collapsed side, or slivers. `neighbours` are joined to them.
PATCHLOOM_API Result<PatchSet> triangle_patches(std::span<const BezierTriangle> triangles,
                                                std::span<const BezierPatch> neighbours = {},
                                                const JoinOptions& options = {});

}  // namespace patchloom
