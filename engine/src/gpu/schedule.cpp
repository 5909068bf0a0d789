#include "gpu/schedule.hpp"

namespace patchloom::gpu {

Schedule make_schedule(Engine& engine, const Job& job, const ScheduleNeeds& needs) {
    const VertexLayout layout = needs.layout;
    const bool software = engine.capabilities().software_shape;
    const auto pipeline = [&](Kernel kernel, Variant variant) {
        variant.live = needs.live;
        variant.compact = layout.compact;
        return engine.pipeline(kernel, variant);
    };
    Schedule schedule;
    for (std::uint32_t bin = 0; bin < glsl::bin_count; ++bin) {
        if (!needs.kinds.has(bin)) {
            continue;
        }
        const std::uint32_t inner = glsl::first_bin_range + bin;
        const std::uint32_t ring = inner + glsl::bin_count;
        if (needs.displaced == VK_NULL_HANDLE && bin == glsl::cell_bin) {
            VkPipeline cells = pipeline(Kernel::cell_vertices, needs.kinds.vertex_variant(bin));
            schedule.vertices.insert(schedule.vertices.end(), {{cells, inner}, {cells, ring}});
        } else if (needs.displaced == VK_NULL_HANDLE) {
            Variant variant = needs.kinds.column_variant(bin, software);
            schedule.vertices.push_back({pipeline(Kernel::side_vertices, variant), ring});
            variant.keeps_net = job.columns_per_task > 1;
            schedule.vertices.push_back({pipeline(Kernel::inner_vertices, variant), inner});
        }
        if (layout.tangents) {
            VkPipeline tangents = pipeline(Kernel::tangents, needs.kinds.vertex_variant(bin));
            schedule.tangents.insert(schedule.tangents.end(),
                                     {{tangents, inner}, {tangents, ring}});
        }
    }
    const Variant common = needs.kinds.vertex_variant();
    if (needs.displaced != VK_NULL_HANDLE) {
        schedule.vertices = {{needs.displaced, glsl::all_steps}};
    } else if (needs.kinds != PatchKinds::of_bin(glsl::cell_bin)) {
        if (needs.live) {
            schedule.vertices.push_back(
                {pipeline(Kernel::tile_borders, common), glsl::all_tile_borders});
        }
        schedule.limit_normals = pipeline(Kernel::limit_normals, {.rational = common.rational});
    }

    const Variant topology{.live = needs.live};
    schedule.triangles = {
        {engine.pipeline(Kernel::side_triangles, topology), glsl::all_ring_tasks},
        {engine.pipeline(Kernel::inner_triangles, topology), glsl::all_inner_tasks}};
    if (layout.uvs || layout.ids) {
        schedule.labels = {
            {engine.pipeline(Kernel::labels, {.live = needs.live, .cells = common.cells}),
             glsl::all_tasks}};
    }
    return schedule;
}

void schedule_small_patches(Engine& engine, std::uint32_t degree, VertexLayout layout,
                            Schedule& schedule) {
    const Variant variant{.exact_degree = degree,
                          .highest_degree = degree,
                          .compact = layout.compact,
                          .keeps_net = true};
    schedule.vertices.push_back(
        {engine.pipeline(Kernel::small_patches, variant), glsl::first_small_range + degree - 2});
}

void schedule_extras(Engine& engine, bool rational, VertexLayout layout, Schedule& schedule) {
    const Variant variant{.rational = rational, .compact = layout.compact};
    schedule.vertices.push_back(
        {engine.pipeline(Kernel::loose_vertices, variant), glsl::all_loose_vertices});
    schedule.triangles.push_back(
        {engine.pipeline(Kernel::listed_triangles, {}), glsl::all_listed_triangles});
    if (layout.tangents) {
        schedule.tangents.push_back(
            {engine.pipeline(Kernel::loose_tangents, variant), glsl::all_loose_vertices});
    }
}

}  // namespace patchloom::gpu
