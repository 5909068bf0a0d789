#pragma once

#include <functional>
#include <vector>

#include "patchloom/patch/patch_set.hpp"
#include "patchloom/spline/nurbs_surface.hpp"
#include "spline/b_spline.hpp"

namespace patchloom {

/// A surface's two axes. Fails unless its knots, points and weights agree.
std::array<KnotAxis, 2> checked_axes(const NurbsSurface& surface);

/// Gives a patch for each pair of these spans, by rows.
void extract_patches(const NurbsSurface& surface, const std::array<KnotAxis, 2>& axes,
                     std::span<const KnotSpan> columns, std::span<const KnotSpan> rows,
                     std::uint32_t face, const std::function<void(BezierPatch)>& take);

/// Gathers surfaces' patches, and refuses them before they outgrow the limits.
class NurbsPieces {
public:
    /// Returns the range of (u,v) that was taken.
    Domain add(const NurbsSurface& surface);

    [[nodiscard]] const std::vector<BezierPatch>& patches() const { return patches_; }

private:
    std::vector<BezierPatch> patches_;
    std::uint64_t point_count_ = 0;
    std::uint32_t face_count_ = 0;
};

}  // namespace patchloom
