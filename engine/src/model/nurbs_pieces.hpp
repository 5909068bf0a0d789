#pragma once

#include "patchloom/model/nurbs.hpp"

namespace patchloom {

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
