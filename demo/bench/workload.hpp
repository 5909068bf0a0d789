#pragma once

#include <cstdint>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::demo {

inline constexpr std::uint32_t standard_patch_count = 4096;
inline constexpr std::uint32_t standard_level = 32;

struct Workload {
    const PatchSet& set;
    std::uint32_t level = standard_level;
    unsigned threads = 0;  ///< 0 is every core.

    [[nodiscard]] std::size_t vertices_per_patch() const {
        return std::size_t{level + 1} * (level + 1);
    }
    [[nodiscard]] std::size_t vertex_count() const {
        return set.patches().size() * vertices_per_patch();
    }
};

/// A rippled torus of bicubic patches, no two alike. Has at least as many as asked for, and exactly
/// as many if they make a near-square grid.
PatchSet rippled_torus(std::uint32_t patch_count);

}  // namespace patchloom::demo
