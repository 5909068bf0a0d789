// What no evaluator can beat by much: writing the workload's bytes without computing them.
#pragma once

#include "bench/peers/grid_work.hpp"
#include "bench/timing.hpp"
#include "support/gpu.hpp"

namespace patchloom::demo {

Work memset_ceiling(const GridWork& work);
Work store_only_ceiling(const GridWork& work, Gpu& gpu);

/// Allocates too, so the system must supply the pages.
Trial fresh_memory_ceiling(std::size_t bytes, unsigned threads);

}  // namespace patchloom::demo
