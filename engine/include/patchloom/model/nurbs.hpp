#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// One direction of a B-spline surface.
struct NurbsAxis {
    std::uint32_t degree = 3;

    /// Never falling; clamped or not, and repeated at will. There are degree + 1 more of them than
    /// control points, or if periodic one more, spanning one period.
    std::vector<double> knots{};

    /// The first control point follows the last; do not repeat any.
    bool periodic = false;

    /// The least and greatest parameter to keep. By default, all for which the surface is defined.
    std::optional<glm::dvec2> range{};
};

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
