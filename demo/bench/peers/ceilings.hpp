// What no evaluator can beat by much: writing the workload's bytes without computing them.
#pragma once

#include "bench/timing.hpp"
#include "bench/workload.hpp"
#include "support/gpu.hpp"

namespace patchloom::demo {

Work memset_ceiling(const Workload& work);
Work store_only_ceiling(const Workload& work, Gpu& gpu);

}  // namespace patchloom::demo
