// Each of these looks at a set, and gives the patches of a better one, or none if it found nothing
// to mend. PatchSet::create runs them in turn.
#pragma once

#include <string>
#include <vector>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

inline bool is_open(const Edge& edge) {
    return edge.uses == 1 && !edge.collapsed;
}

/// How far apart open edges may be and still be joined.
double join_reach(const Box& bounds, const JoinOptions& options);

/// However far the caller lets points move, none moves by more than this share of its patch's
/// width.
inline constexpr double most_local_shift = 0.01;

/// Makes one point of open corners within `reach`, and of sides that are all but a point.
std::vector<BezierPatch> weld_corners(const PatchSet& set, double reach);

/// Cuts patches where an open corner lies on an open edge, and on across their neighbours. Gives
/// nothing, and sets `endless`, if that would make more than `most_patches`.
std::vector<BezierPatch> cut_at_t_junctions(const PatchSet& set, double reach,
                                            std::size_t most_patches, bool& endless);

/// Turns patches over so that neighbours agree.
std::vector<BezierPatch> unify_orientation(const PatchSet& set, std::vector<std::string>& warnings);

}  // namespace patchloom
