#pragma once

#include <span>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Pools the points of valid patches and finds their shared edges. Open sides with the same corners
/// are one edge if their control points lie within `reach`.
PatchSet assemble(std::span<const BezierPatch> patches, const Box& bounds, double reach);

/// Sets Patch::collapsed.
void mark_collapsed_patches(PatchSet& set);

/// Makes one point of open corners within `reach`, and of sides that are all but a point.
PatchSet welded(PatchSet set, double reach);

/// As PatchSet::origin() says.
glm::dvec3 origin_for(const Box& bounds);

/// How far apart two routes through double arithmetic may leave what should be one point.
double rounding_reach(const Box& box);

/// The library's way to build a set.
struct detail::PatchSetAccess {
    static PatchSet wrap(PatchSetData data) { return PatchSet(std::move(data)); }
    static PatchSetData& data(PatchSet& set) { return set.data_; }
    static const PatchSetData& data(const PatchSet& set) { return set.data_; }
};

/// Notes whether it was asked for as a solid, so that a mesh of it that is not closed is a defect.
inline Result<PatchSet> marked_solid(Result<PatchSet> set, bool is_solid) {
    if (set) {
        detail::PatchSetAccess::data(*set).is_solid = is_solid;
    }
    return set;
}

}  // namespace patchloom
