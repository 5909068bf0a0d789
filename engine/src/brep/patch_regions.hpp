// Gathers patches into the faces that a CAD user would expect.
#pragma once

#include <optional>

#include "patch/edge_users.hpp"

namespace patchloom::brep {

/// Coplanar patches in any arrangement, or else a grid of them that is smooth throughout.
struct PatchRegion {
    std::vector<std::uint32_t> patches;  ///< A grid's, by rows.
    std::size_t columns = 0;
    std::optional<glm::dvec3> normal{};  ///< If it is flat.
};

struct PatchRegions {
    static constexpr std::uint32_t none = ~0U;

    /// Of the patches that are `wanted`.
    PatchRegions(const PatchSet& given, const std::vector<bool>& wanted, double tolerance);

    /// The patch and side across a side, if there is just one.
    [[nodiscard]] std::optional<PatchSide> beyond(std::uint32_t patch, std::uint32_t side) const;

    const PatchSet& set;
    EdgeUsers users;
    std::vector<PatchRegion> all;
    std::vector<std::uint32_t> of_patch;
};

}  // namespace patchloom::brep
