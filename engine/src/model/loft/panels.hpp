// A wall is cut along every line that passes through a corner of any section. Between two such
// lines lies a panel, on which every section is smooth.
//
//     section 2   +-------+-----+----------+      + a corner
//                 |       |     |          |      . a cut in a smooth stretch
//     section 1   +-------.-----+----------+
//                 |       |     |          |
//     section 0   +-------.-----.----------+
#pragma once

#include "model/loft/outline.hpp"

namespace patchloom::lofting {

struct Panels {
    /// For each outline, the places of the cuts. On a loop, the last is the first a turn later.
    std::vector<std::vector<double>> cuts;

    bool is_seamless = false;  ///< There are no corners, and one panel runs smoothly round.
    std::size_t shift = 0;     ///< Round a closed loft, each panel runs into the one so far on.

    [[nodiscard]] std::size_t count() const { return cuts.front().size() - 1; }
};

/// May reverse outlines. `pairs` count sections among these outlines.
Panels match_outlines(std::span<Outline> outlines, const LoftOptions& options,
                      std::span<const PointPair> pairs, double tiny);

/// Cuts loops that run the same way at the polar angles of all their corners.
Panels slice_by_angle(std::span<const Outline> outlines);

}  // namespace patchloom::lofting
