#pragma once

#include <vector>

#include "gpu/batch_input.hpp"
#include "gpu/engine.hpp"

namespace patchloom::gpu {

/// One kernel over tasks 0 to job.end_task, in as many dispatches as that takes.
struct Pass {
    VkPipeline pipeline = VK_NULL_HANDLE;
    JobConstants job;
};

/// The passes for one batch. Those of a list write disjoint memory and need no barrier between
/// them.
struct Schedule {
    std::vector<Pass> vertices;
    std::vector<Pass> uvs;
    std::vector<Pass> triangles;
    Pass limit_normals;  ///< Dispatched indirectly, after `vertices`.
    std::uint64_t max_doubtful_runs = 0;
};

Schedule make_schedule(Engine& engine, const Plan& plan, const BatchInput& input,
                       std::uint32_t vertex_count);

}  // namespace patchloom::gpu
