#include "gpu/live_state.hpp"

namespace patchloom::gpu {
namespace {

Schedule live_schedule(Engine& engine, const PatchSet& set, const LiveOptions& options) {
    if (options.pipeline == Pipeline::tessellation) {
        return {};
    }
    const ClassRanges all{class_of_patches(set), all_inner_tasks, all_ring_tasks};
    return make_schedule(engine, {class_of_edges(set), set.is_rational(), true}, {&all, 1},
                         options.uvs);
}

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

TileShaders::TileShaders(const Engine& engine, Variant variant, bool uvs, const DeviceBatch& batch)
    : vertex(engine.vk(), Kernel::tile_vertex, variant, false, false),
      control(engine.vk(), Kernel::tile_control, variant, false, false),
      evaluation(engine.vk(), uvs ? Kernel::tile_evaluation_with_uv : Kernel::tile_evaluation,
                 variant, false, false),
      layout(storage_layout(
          engine.vk(), 2,
          VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT | VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT)) {
    const auto info = [](const BufferRange& range) {
        return VkDescriptorBufferInfo{range.buffer, range.offset, range.size};
    };
    set = StorageSet(engine.vk(), layout.get(),
                     std::array{info(batch.points()), info(batch.words())});
}

detail::LiveState::LiveState(std::shared_ptr<Engine> shared, const PatchSet& set,
                             const LiveOptions& options, const LiveInput& packed)
    : engine(std::move(shared)),
      origin(set.origin()),
      job(packed.input.header.job),
      batch(*engine, packed.input, packed.size, live_schedule(*engine, set, options)),
      planning(planning_pipelines(*engine, set.is_rational())),
      log(*engine, options.frames_in_flight, options.timestamps) {
    if (options.pipeline == Pipeline::tessellation) {
        const DegreeClass patches = class_of_patches(set);
        const DegreeClass both = patches == class_of_edges(set) ? patches : DegreeClass::general;
        tiles.emplace(*engine, Variant{both, set.is_rational(), true}, options.uvs, batch);
    }
}

}  // namespace patchloom::gpu
