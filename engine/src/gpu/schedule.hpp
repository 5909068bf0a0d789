#pragma once

#include <vector>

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

/// The tasks of the patches of one degree class.
struct ClassRanges {
    DegreeClass degrees;
    std::uint32_t inner;
    std::uint32_t ring;
};

DegreeClass class_of_patches(const PatchSet& set);
DegreeClass class_of_edges(const PatchSet& set);
std::uint32_t highest_degree(const PatchSet& set);

/// `edges` gives the class of all the surface's edges, and the flavour of every kernel.
/// `displaced`, if given, makes all the positions and normals.
Schedule make_schedule(Engine& engine, const Job& job, Variant edges,
                       std::span<const ClassRanges> classes, VertexLayout layout,
                       VkPipeline displaced = VK_NULL_HANDLE);

/// Adds the passes for the extras of trimmed faces.
void schedule_extras(Engine& engine, bool rational, VertexLayout layout, Schedule& schedule);

}  // namespace patchloom::gpu
