#pragma once

#include <set>

#include "mesh/trim/gap.hpp"

namespace patchloom::cutting {

using Chord = std::pair<PointKey, PointKey>;  ///< The lower first.

struct FillRules {
    Allowance allowance;

    /// Each triangle must have room for its side on the boundary to bow as the trim does.
    bool leaves_room_to_bow = false;

    /// Sides that another face has too, and that this one must therefore do without.
    const std::set<Chord>* taken = nullptr;
};

/// Triangulates the gap, and adds points until every triangle keeps to the rules. Returns the
/// segments that clash, if that stops it.
std::vector<std::uint32_t> fill(Gap& gap, const Boundary& boundary, FaceGrid& grid,
                                std::span<const std::vector<EdgeSample>> samples,
                                const FillRules& rules);

}  // namespace patchloom::cutting
