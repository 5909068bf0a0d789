#include "gpu/live/view_passes.hpp"

#include <bit>

#include "gpu/tasks.hpp"

namespace patchloom::gpu {

void ViewPasses::run(Kernel kernel, std::uint32_t invocations, std::uint32_t argument,
                     const SecondSet& second) const {
    prepare_kernel(engine, commands,
                   kernel == Kernel::place_shared ? buffers.placing_set : buffers.planning_set,
                   pipelines[kernel], argument, second);
    const glm::uvec3 groups = range_of(0, invocations, job.max_groups).groups;
    engine.vk().vkCmdDispatch(commands, groups.x, groups.y, groups.z);
}

void ViewPasses::run_over(Kernel kernel, VkDeviceSize range) const {
    prepare_kernel(engine, commands, buffers.planning_set, pipelines[kernel], 0);
    engine.vk().vkCmdDispatchIndirect(commands, buffers.lists.handle(), range);
}

void ViewPasses::wait() const {
    engine.vk().barrier(commands, use::compute, use::compute);
}

/// The words from there up to the end of the draws' sizes.
void ViewPasses::clear_draws(std::uint32_t from_word) const {
    if (buffers.layout.lists.draw_capacity > 0) {
        engine.vk().vkCmdFillBuffer(
            commands, buffers.lists.handle(), from_word * sizeof(std::uint32_t),
            (buffers.layout.lists.used_draws_at - from_word) * sizeof(std::uint32_t), 0);
    }
}

void ViewPasses::describe(const glsl::View& view) const {
    const JobHeader header{view, job};
    engine.vk().vkCmdUpdateBuffer(commands, buffers.tables.handle(), 0, sizeof(header), &header);
}

void ViewPasses::start(const glsl::View& view) const {
    const DeviceApi& vk = engine.vk();
    stamp(Stamp::start);
    describe(view);
    const glsl::Frame fresh{
        culling, buffers.layout.lists, {.scale = 1, .excess = std::bit_cast<std::uint32_t>(1.0F)}};
    vk.vkCmdUpdateBuffer(commands, buffers.lists.handle(), 0, sizeof(fresh), &fresh);
    clear_draws(buffers.layout.lists.requested_at);
    if (buffers.layout.line_bytes > 0) {
        // The indices follow the commands in one buffer. They are reached by firstIndex, since
        // lavapipe 22 ignores an index buffer's offset in an indirect draw.
        constexpr std::uint32_t first = 2 * glsl::line_command_words;
        const std::array<VkDrawIndexedIndirectCommand, 2> no_lines{
            {{.instanceCount = 1, .firstIndex = first},
             {.instanceCount = 1, .firstIndex = first + 2 * job.vertex_capacity}}};
        vk.vkCmdUpdateBuffer(commands, buffers.lines.handle(), 0, sizeof(no_lines),
                             no_lines.data());
    }
    buffers.writer.record_clear_doubts(commands);
    vk.barrier(commands, use::transfer, use::compute);
}

void ViewPasses::bound(const StaleList& stale, bool with_cones) const {
    const std::uint32_t list = stale.at | (with_cones ? glsl::with_cones : 0);
    run(Kernel::patch_bounds, group_size * stale.count, list);
    wait();
    run(Kernel::cluster_bounds, stale.count, list);
    wait();
    run(Kernel::prototype_bounds, group_size * stale.count, list);
    wait();
}

void ViewPasses::cull() const {
    stamp(Stamp::bounds);
    const std::uint32_t runs = divide_up(culling.instance_count, glsl::instances_per_run);
    for (const auto& [kernel, invocations] :
         {std::pair(Kernel::cull_instances, culling.instance_count),
          {Kernel::count_cut_instances, runs},
          {Kernel::scan_cut_instances, group_size},
          {Kernel::list_cut_instances, runs}}) {
        run(kernel, invocations);
        wait();
    }
    run_over(Kernel::cull_clusters, offsetof(glsl::Frame, clusters));
    wait();
    run(Kernel::scan_clusters, group_size);
    wait();
    for (const auto& [kernel, range] :
         {std::pair(Kernel::list_patches, offsetof(glsl::Frame, clusters)),
          {Kernel::cull_patches, offsetof(glsl::Frame, items)},
          {Kernel::cull_tiles, offsetof(glsl::Frame, tiles)}}) {
        run_over(kernel, range);
        wait();
    }
    stamp(Stamp::culling);
}

void ViewPasses::recull(const ImageSet& depth, std::uint32_t samples) const {
    const DeviceApi& vk = engine.vk();
    stamp(Stamp::start);
    vk.vkCmdUpdateBuffer(commands, buffers.lists.handle(), 0, sizeof(culling), &culling);
    vk.vkCmdFillBuffer(commands, buffers.lists.handle(), offsetof(glsl::Frame, used_draws),
                       sizeof(std::uint32_t), 0);
    clear_draws(buffers.layout.lists.draw_sizes_at);
    buffers.writer.record_clear_doubts(commands);
    vk.barrier(commands, use::transfer, use::compute);
    stamp(Stamp::bounds);

    run(samples > 1 ? Kernel::pyramid_base_multisampled : Kernel::pyramid_base,
        glsl::pyramid_width * glsl::pyramid_width, samples,
        {engine.layout_with_image(), depth.handle()});
    wait();
    for (std::uint32_t level = 1; level < glsl::pyramid_levels; ++level) {
        run(Kernel::pyramid_level, glsl::pyramid_width * glsl::pyramid_width >> 4 * level, level);
        wait();
    }
    run(Kernel::recull, culling.instance_count, 0);
    wait();
    run(Kernel::recull, buffers.layout.lists.run_capacity, 1);
    wait();
    stamp(Stamp::culling);
}

void ViewPasses::plan() const {
    const std::uint32_t runs = buffers.layout.lists.run_capacity;
    for (std::uint32_t round = is_second_pass() ? 1 : 0; round < 2; ++round) {
        run(Kernel::count_output, runs, round);
        wait();
        run(Kernel::scan_output, group_size, round);
        wait();
    }
    run(Kernel::write_plans, runs);
    wait();
    run_over(Kernel::write_tasks, offsetof(glsl::Frame, plans));
    if (buffers.layout.room.shares) {
        wait();
        run(Kernel::write_draws, culling.draw_count);
        wait();
        run(Kernel::place_shared, culling.instance_count);
    }
    engine.vk().barrier(commands, use::compute | use::transfer, use::compute | use::transfer);
    stamp(Stamp::planning);
    log.record_outcome(commands, frame, buffers.lists.handle());
}

void ViewPasses::emit(VkDescriptorSet displacement_set) const {
    const MeshWriter& writer = buffers.writer;
    const Schedule& schedule = pipelines.schedule();
    if (job.pipeline == glsl::compute_pipeline) {
        writer.record_vertices(commands, schedule,
                               {pipelines.displaced_layout(), displacement_set});
        wait();
        writer.record_limit_normals(commands, schedule);
        if (!schedule.tangents.empty()) {
            wait();
            writer.record_tangents(commands, schedule);
        }
    }
    stamp(Stamp::vertices);
    writer.record_topology(commands, schedule);
    if (buffers.layout.line_bytes > 0) {
        prepare_kernel(engine, commands, buffers.line_set, pipelines[Kernel::edge_lines],
                       glsl::all_ring_tasks);
        engine.vk().vkCmdDispatchIndirect(
            commands, buffers.tables.handle(),
            offsetof(JobHeader, ranges) + glsl::all_ring_tasks * sizeof(Range));
    }
    stamp(Stamp::indices);
}

void draw_patches(const DeviceApi& vk, VkCommandBuffer commands, const ViewBuffers& buffers,
                  std::uint32_t pass, VkPipelineLayout tile_layout) {
    const VkDeviceSize command =
        offsetof(glsl::Frame, patch_draws) + pass * sizeof(glsl::DrawCommand);
    if (buffers.layout.pipeline == Pipeline::compute) {
        buffers.writer.bind_mesh(commands);
        vk.vkCmdDrawIndexedIndirect(commands, buffers.lists.handle(), command, 1, 0);
        return;
    }
    buffers.tile_set.bind(vk, commands, VK_PIPELINE_BIND_POINT_GRAPHICS, tile_layout);
    const auto draw = buffers.layout.pipeline == Pipeline::mesh ? vk.vkCmdDrawMeshTasksIndirectEXT
                                                                : vk.vkCmdDrawIndirect;
    draw(commands, buffers.lists.handle(), command, 1, 0);
}

}  // namespace patchloom::gpu
