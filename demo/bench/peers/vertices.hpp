// The races for vertices a second.
#pragma once

#include "bench/peers/grid_work.hpp"
#include "support/gpu.hpp"

namespace patchloom::demo {

/// Prints a row for each contestant, and for what no contestant could beat.
void compare_speed(const GridWork& work, Gpu& gpu, int rounds);

/// Prints a row for each kind of patch, and for `tiny_patches` of them at level 2.
void compare_kinds(std::uint32_t patch_count, std::uint32_t tiny_patches, Gpu& gpu, int rounds);

/// What poles, and one patch of another degree, cost the device.
void compare_oddities(std::uint32_t patch_count, Gpu& gpu, int rounds);

}  // namespace patchloom::demo
