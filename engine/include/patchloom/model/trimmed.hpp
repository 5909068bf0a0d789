// Faces that are parts of NURBS surfaces. docs/trims.md says how they are meshed.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "patchloom/model/nurbs.hpp"

namespace patchloom {

struct Trim {
    Curve uv;  ///< Its x and y are the surface's u and v.

    /// In the Topology, with the same parameter as `uv`. Trims without one are sewn by distance.
    std::optional<std::uint32_t> edge{};
};

/// Its trims join end to end in loops, and come in any order and direction. The face is what lies
/// inside an odd number of loops. On a closed surface a loop may cross the seam, or go right round.
struct TrimmedFace {
    NurbsSurface surface{};
    std::vector<Trim> trims{};
    bool keeps_boundary =
        false;              ///< The surface's own is one more loop, as it is if there are none.
    bool reversed = false;  ///< It faces against Su × Sv.
};

/// What faces share, if that is known.
struct Topology {
    struct Edge {
        Curve curve;
        std::array<std::uint32_t, 2> vertices{};  ///< At its start and its end.
    };

    std::vector<glm::dvec3> vertices{};
    std::vector<Edge> edges{};
};

/// The distance to sew within is by default 1e-4 of the model's diagonal.
PATCHLOOM_API Result<PatchSet> trimmed_patches(std::span<const TrimmedFace> faces,
                                               const JoinOptions& options = {},
                                               const Topology& topology = {});

}  // namespace patchloom
