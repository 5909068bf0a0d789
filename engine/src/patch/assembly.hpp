#pragma once

#include <functional>
#include <span>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// `number` counts from 1, for messages.
void check_patch(const BezierPatch& patch, std::size_t number);

/// Pools the points of valid patches and finds their shared edges. Open sides with the same corners
/// are one edge if their control points lie within `reach`.
PatchSet assemble(std::span<const BezierPatch> patches, const Box& bounds, double reach);

using PatchSink = std::function<void(const BezierPatch&)>;

/// Patches that are made one at a time. Holding them all would take more memory than their set
/// does.
struct PatchStream {
    std::size_t patch_count = 0;
    std::size_t point_count = 0;  ///< In all their nets.
    Box hull{};                   ///< It holds them all, and is not much larger than it need be.
    std::function<void(const PatchSink&)> make{};
};

PatchStream stream_of(std::span<const BezierPatch> patches, const Box& bounds);

/// The two steps of assemble(). The bounds are the hull.
detail::PatchSetData pooled(const PatchStream& patches);
PatchSet with_shared_edges(detail::PatchSetData data, double reach);

/// As PatchSet::create. It checks each patch.
Result<PatchSet> set_of_stream(const PatchStream& patches, const JoinOptions& options);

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
