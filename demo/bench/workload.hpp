#pragma once

#include <cstdint>

#include "patchloom/mesh/options.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::demo {

inline constexpr std::uint32_t standard_patch_count = 4096;
inline constexpr std::uint32_t standard_level = 32;

struct Workload {
    const PatchSet& set;
    TessellationOptions options;
    bool compact = false;  ///< The vertices of `gpu`.
};

/// A rippled torus of bicubic patches, no two alike. Has at least as many as asked for, and exactly
/// as many if they make a near-square grid.
PatchSet rippled_torus(std::uint32_t patch_count);

/// The same shape in any degree, and with uneven weights if asked.
PatchSet rippled_torus(std::uint32_t patch_count, std::uint32_t degree, bool rational);

}  // namespace patchloom::demo
