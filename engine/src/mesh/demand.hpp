#pragma once

#include "mesh/bending.hpp"
#include "patch/side_walk.hpp"

namespace patchloom {

/// What one piece of a patch needs, before its neighbours have their say. A rate may be past the
/// limit.
struct Demand {
    glm::uvec2 inner{1};
    std::array<std::uint32_t, side_count> sides{1, 1, 1,
                                                1};  ///< None is below the inner rate along it.
    glm::vec2 sag{0};                                ///< Bend::sag, in the piece's own (u,v).

    [[nodiscard]] double triangle_count() const;
};

/// A quick search may give a few triangles more, which will do for comparing splits.
enum class Search { quick, thorough };

/// The rates with the fewest triangles that keep within the allowance.
Demand demand_of(const Bending& bending, Split split, glm::ivec2 piece,
                 Search search = Search::thorough);

}  // namespace patchloom
