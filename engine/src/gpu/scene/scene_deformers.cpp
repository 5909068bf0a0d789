#include "gpu/scene/scene_deformers.hpp"

#include <utility>

namespace patchloom::gpu {

void SceneDeformers::add(Engine& engine, SceneTables& tables, PrototypeHandle prototype,
                         const PrototypeInput& input, const Deformable& model) {
    const auto [first_step, first_point] = tables.place_of(prototype);
    entries_[prototype.slot] = {
        std::make_unique<Deformer>(engine, model, input.block.pack(first_step, first_point),
                                   first_step),
        first_point};
}

void SceneDeformers::remove(Engine& engine, PrototypeHandle prototype) {
    if (auto entry = entries_.extract(prototype.slot)) {
        engine.graveyard().bury(std::move(entry.mapped().deformer));
    }
}

const Deformer& SceneDeformers::of(SceneTables& tables, PrototypeHandle prototype) const {
    tables.place_of(prototype);  // It fails for a stale handle.
    const auto found = entries_.find(prototype.slot);
    if (found == entries_.end()) {
        fail(ErrorCode::invalid_argument, "that prototype was not added as a deformable model");
    }
    return *found->second.deformer;
}

const Deformer& SceneDeformers::start_pose(const DeviceApi& vk, VkCommandBuffer commands,
                                           SceneTables& tables, PrototypeHandle prototype) {
    const Deformer& deformer = of(tables, prototype);
    tables.mark_deformed(prototype);
    Entry& entry = entries_.at(prototype.slot);
    entry.is_posed = true;
    if (!std::exchange(entry.is_uploaded, true)) {
        deformer.record_upload(commands);
    }
    vk.barrier(commands, use::compute | use::transfer, use::anything);
    return deformer;
}

void SceneDeformers::record(const DeviceApi& vk, VkCommandBuffer commands,
                            const SceneBuffers& buffers, std::uint32_t views) {
    if (std::ranges::none_of(entries_, [](const auto& own) { return own.second.is_posed; })) {
        return;
    }
    std::array<VkBuffer, most_views> tables{};
    for (std::uint32_t number = 0; number < views; ++number) {
        tables[number] = buffers.view(number).tables.handle();
    }
    // The caller's own shader, of any stage, may have written the points.
    vk.barrier(commands, use::anything, use::compute | use::transfer);
    for (auto& [slot, entry] : entries_) {
        if (std::exchange(entry.is_posed, false)) {
            entry.deformer->record(
                commands, {buffers.points().buffer, entry.first_point * sizeof(ControlPoint), 0},
                std::span(tables).first(views));
        }
    }
}

}  // namespace patchloom::gpu
