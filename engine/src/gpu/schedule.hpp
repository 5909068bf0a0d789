#pragma once

#include <vector>

#include "gpu/bins.hpp"
#include "gpu/engine.hpp"
#include "gpu/vertex_layout.hpp"

namespace patchloom::gpu {

/// One kernel over one of the header's ranges.
struct Pass {
    VkPipeline pipeline = VK_NULL_HANDLE;
    std::uint32_t range = 0;
};

/// The passes that write a batch's mesh. Those of a list write disjoint memory and need no barrier
/// between them.
struct Schedule {
    std::vector<Pass> vertices;
    std::vector<Pass> labels;  ///< (u,v) and ids.
    std::vector<Pass> triangles;
    VkPipeline limit_normals = VK_NULL_HANDLE;  ///< After `vertices`, if there is one.
    std::vector<Pass> tangents;                 ///< After that.
};

struct ScheduleNeeds {
    PatchKinds kinds;
    VertexLayout layout;
    bool live = false;
    VkPipeline displaced = VK_NULL_HANDLE;  ///< If given, it makes all the positions and normals.
};

Schedule make_schedule(Engine& engine, const Job& job, const ScheduleNeeds& needs);

/// Adds the pass for whole patches of that degree, which are in no bin.
void schedule_small_patches(Engine& engine, std::uint32_t degree, VertexLayout layout,
                            Schedule& schedule);

/// Adds the passes for the extras of trimmed faces.
void schedule_extras(Engine& engine, bool rational, VertexLayout layout, Schedule& schedule);

}  // namespace patchloom::gpu
