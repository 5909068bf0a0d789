#include "gpu/live_state.hpp"

#include <algorithm>

#include "gpu/displaced_shaders.hpp"

namespace patchloom::gpu {
namespace {

PlanningPipelines planning_pipelines(Engine& engine, bool rational) {
    const Variant with_points{.rational = rational, .live = true};
    return {engine.pipeline(Kernel::patch_bounds, with_points),
            engine.pipeline(Kernel::patch_demands, with_points),
            engine.pipeline(Kernel::count_output, {}),
            engine.pipeline(Kernel::scan_output, {}),
            engine.pipeline(Kernel::write_plans, {}),
            engine.pipeline(Kernel::write_tasks, {})};
}

}  // namespace

TileShaders::TileShaders(const Engine& engine, Variant variant, Spirv evaluation_code)
    : vertex(engine.vk(), spirv_of(Kernel::tile_vertex), variant, false),
      control(engine.vk(), spirv_of(Kernel::tile_control), variant, false),
      evaluation(engine.vk(), evaluation_code, variant, false),
      layout(storage_layout(engine.vk(), 2,
                            VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT |
                                VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT)) {}

detail::LiveState::LiveState(std::shared_ptr<Engine> shared, const PatchSet& set,
                             const LiveOptions& options)
    : engine(std::move(shared)),
      origin(set.origin()),
      packed(engine->capabilities(), set, options),
      log(*engine, std::max(engine->graveyard().frames_in_flight(), 1U), options.timestamps) {
    const DegreeClass patches = class_of_patches(set);
    const DegreeClass edges = class_of_edges(set);
    const Variant both{patches == edges ? patches : DegreeClass::general, set.is_rational(), true,
                       options.output.compact};
    const std::optional<Displacement>& displacement = options.displacement;
    if (options.pipeline == Pipeline::tessellation) {
        const std::uint32_t outputs = options.output.tangents ? 3
                                      : options.output.ids    ? 2
                                      : options.uvs           ? 1
                                                              : 0;
        if (displacement) {
            tiles.emplace(
                *engine, both,
                displaced_spirv(*displacement, VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT,
                                both.degrees, outputs));
        } else {
            tiles.emplace(*engine, both, tile_evaluation_spirv(both.degrees, outputs));
        }
    } else {
        if (displacement) {
            const bool has_set = displacement->set_layout != VK_NULL_HANDLE;
            if (has_set) {
                displaced_layout = engine->make_layout(displacement->set_layout);
            }
            displaced = engine->compile(
                displaced_spirv(*displacement, VK_SHADER_STAGE_COMPUTE_BIT, both.degrees, 0), both,
                has_set ? displaced_layout.get() : engine->pipeline_layout());
        }
        const ClassRanges all{patches, all_inner_tasks, all_ring_tasks};
        schedule = make_schedule(*engine, packed.input().header.job,
                                 {edges, set.is_rational(), true, false, highest_degree(set)},
                                 {&all, 1}, packed.layout(), displaced.get());
    }
    planning = planning_pipelines(*engine, set.is_rational());
    buffers = make_buffers(options.max_vertices, options.output.buffers);
}

std::unique_ptr<LiveBuffers> detail::LiveState::make_buffers(std::uint32_t max_vertices,
                                                             const OutputBuffers& given) {
    const BatchSize size = packed.make_room(max_vertices);
    check_buffers(given, size.output());
    auto made = std::make_unique<LiveBuffers>(
        DeviceBatch(*engine, packed.input(), size, schedule, given), packed.input().header.job);
    if (tiles) {
        made->tile_set = StorageSet(engine->vk(), tiles->layout.get(),
                                    std::array{made->batch.points(), made->batch.words()});
    }
    return made;
}

}  // namespace patchloom::gpu
