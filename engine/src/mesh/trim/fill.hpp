#pragma once

#include <set>

#include "mesh/plan.hpp"
#include "mesh/trim/gap.hpp"

namespace patchloom::cutting {

using Chord = std::pair<PointKey, PointKey>;  ///< The lower first.

struct FillRules {
    Allowance allowance;

    /// Each triangle must have room for its side on the boundary to bow as the trim does.
    bool leaves_room_to_bow = false;

    /// Sides that another face has too, and that this one must therefore do without.
    const std::set<Chord>* taken = nullptr;

    bool mends_folds = true;
};

/// A segment of the boundary that must be split.
struct LongSegment {
    std::uint32_t segment;

    /// Across a sliver, a point of the boundary that the split should face. Or else it is halved.
    std::optional<std::uint32_t> opposite{};
};

/// What adding points inside the gap could not mend.
struct Flaws {
    std::vector<std::uint32_t> clashing{};  ///< Segments. With any, there are no triangles.
    std::vector<LongSegment> too_long{};    ///< Their triangles fold or stray.
    std::optional<Stray> worst{};           ///< Of the triangles that are beyond the tolerance.

    /// Triangles that face the wrong way. They are counted only where some are likely.
    std::size_t folded = 0;
    double folded_area = 0;
};

/// Triangulates the gap, and adds points until every triangle keeps to the rules.
Flaws fill(Gap& gap, const Boundary& boundary, FaceGrid& grid,
           std::span<const std::vector<EdgeSample>> samples, const FillRules& rules);

}  // namespace patchloom::cutting
