#pragma once

#include <cstddef>
#include <cstdint>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

inline constexpr std::uint32_t side_count = 4;

/// Bit k: side k is a single point.
inline std::uint8_t collapsed_sides(const PatchSet& set, const Patch& patch) {
    std::uint8_t sides = 0;
    for (std::uint32_t side = 0; side < side_count; ++side) {
        if (set.edges()[patch.sides[side].edge].collapsed) {
            sides |= 1U << side;
        }
    }
    return sides;
}

/// A patch's net, turned so that one side is its first row. The normal is along × inward.
class SideWalk {
public:
    SideWalk(const Patch& patch, std::uint32_t side)
        : degree_(side % 2 == 0 ? patch.degree_u : patch.degree_v) {
        const std::ptrdiff_t row = patch.degree_u + 1;
        const std::ptrdiff_t last_row = row * patch.degree_v;
        const std::array<std::ptrdiff_t, side_count> corners{0, row - 1, last_row + row - 1,
                                                             last_row};
        const std::array<std::ptrdiff_t, side_count> steps{1, row, -1, -row};
        corner_ = corners[side];
        along_ = steps[side];
        inward_ = steps[(side + 1) % side_count];
    }

    [[nodiscard]] std::uint32_t degree() const { return degree_; }

    /// The place in the net of a point counted from the side's first corner.
    [[nodiscard]] std::size_t at(std::uint32_t along, std::uint32_t inward = 0) const {
        return static_cast<std::size_t>(corner_ + along * along_ + inward * inward_);
    }

private:
    std::uint32_t degree_;
    std::ptrdiff_t corner_ = 0;
    std::ptrdiff_t along_ = 0;
    std::ptrdiff_t inward_ = 0;
};

}  // namespace patchloom
