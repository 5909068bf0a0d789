#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "patch/side_walk.hpp"

namespace patchloom {

struct PatchSide {
    std::uint32_t patch = 0;
    std::uint32_t side = 0;
};

/// For each edge, the sides that lie on it.
class EdgeUsers {
public:
    explicit EdgeUsers(const PatchSet& set)
        : starts_(set.edges().size() + 1), users_(side_count * set.patches().size()) {
        for (std::size_t edge = 1; edge < set.edges().size(); ++edge) {
            starts_[edge + 1] = starts_[edge] + set.edges()[edge - 1].uses;
        }
        for (std::uint32_t patch = 0; patch < set.patches().size(); ++patch) {
            for (std::uint32_t side = 0; side < side_count; ++side) {
                users_[starts_[set.patches()[patch].sides[side].edge + 1]++] = {patch, side};
            }
        }
    }

    [[nodiscard]] std::span<const PatchSide> of(std::uint32_t edge) const {
        return {&users_[starts_[edge]], starts_[edge + 1] - starts_[edge]};
    }

private:
    std::vector<std::uint32_t> starts_;
    std::vector<PatchSide> users_;
};

}  // namespace patchloom
