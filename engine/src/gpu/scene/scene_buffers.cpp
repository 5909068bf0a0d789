#include "gpu/scene/scene_buffers.hpp"

#include "gpu/live/prototype_block.hpp"
#include "gpu/rays/acceleration_structure.hpp"

namespace patchloom::gpu {
namespace {

void record_copy(const DeviceApi& vk, VkCommandBuffer commands, const BufferRange& from,
                 const BufferRange& to) {
    const VkBufferCopy region{from.offset, to.offset, std::min(from.size, to.size)};
    if (region.size > 0 && from.buffer != to.buffer) {
        vk.vkCmdCopyBuffer(commands, from.buffer, to.buffer, 1, &region);
    }
}

}  // namespace

SceneBuffers::SceneBuffers(const Engine& engine, const LivePipelines& pipelines,
                           const VertexLayout& vertex, const SceneRoom& room,
                           std::span<const ViewLayout> views, const SceneBuffers* before)
    : room_(room) {
    // An empty scene still binds the first two.
    std::array<VkDeviceSize, array_count> sizes{
        std::max<VkDeviceSize>(room.points, 1) * sizeof(ControlPoint),
        std::max<VkDeviceSize>(room.instances, 1) * sizeof(glsl::SceneInstance)};
    std::ranges::transform(vertex.strides(), sizes.begin() + 2,
                           [&](std::uint32_t stride) { return stride * room.rung_vertices; });
    sizes.back() = room.rung_triangles * sizeof(glm::uvec3);
    const VkBufferUsageFlags usage = table_usage | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                                     VK_BUFFER_USAGE_INDEX_BUFFER_BIT |
                                     (engine.capabilities().ray_query ? build_input_usage : 0);
    for (std::size_t i = 0; i < array_count; ++i) {
        if (before != nullptr && before->arrays_[i]->size() == sizes[i]) {
            arrays_[i] = before->arrays_[i];
        } else {
            arrays_[i] = sizes[i] > 0
                             ? std::make_shared<Buffer>(engine, sizes[i], usage, Memory::device)
                             : std::make_shared<Buffer>();
        }
    }
    const bool binds_alike =
        before != nullptr && before->arrays_[0] == arrays_[0] && before->arrays_[1] == arrays_[1];
    for (std::size_t i = 0; i < views.size(); ++i) {
        views_.push_back(binds_alike && before->views_[i]->layout.room == views[i].room
                             ? before->views_[i]
                             : std::make_shared<ViewBuffers>(engine, views[i], pipelines,
                                                             arrays_[0]->range(),
                                                             arrays_[1]->range()));
    }
}

Batch SceneBuffers::rungs() const {
    return {.positions = arrays_[2]->range(),
            .normals = arrays_[3]->range(),
            .uvs = arrays_[4]->range(),
            .ids = arrays_[5]->range(),
            .tangents = arrays_[6]->range(),
            .indices = arrays_[7]->range()};
}

std::uint32_t SceneBuffers::stale_at() const {
    return static_cast<std::uint32_t>(room_.steps * step_bytes / sizeof(glsl::StaleCluster));
}

std::array<BufferRange, 4> SceneBuffers::tables_of(const ViewBuffers& view) const {
    const glsl::Lists& lists = view.layout.lists;
    VkBuffer buffer = view.tables.handle();
    const std::uint64_t rungs =
        view.layout.room.shares ? glsl::rungs_per_ladder * room_.prototypes : 0;
    return {{{buffer, 0, room_.steps * step_bytes},
             {buffer, lists.prototypes_at * sizeof(glsl::Prototype),
              room_.prototypes * sizeof(glsl::Prototype)},
             {buffer, lists.rungs_at * sizeof(glsl::Rung), rungs * sizeof(glsl::Rung)},
             {buffer, stale_at() * sizeof(glsl::StaleCluster), 0}}};
}

void SceneBuffers::record_carry_over(const DeviceApi& vk, VkCommandBuffer commands,
                                     const SceneBuffers* before) const {
    for (std::size_t i = 0; before != nullptr && i < array_count; ++i) {
        record_copy(vk, commands, before->arrays_[i]->range(), arrays_[i]->range());
    }
    const glsl::StoredPlacement unmoved{
        .x = {1, 0, 0}, .y = {0, 1, 0}, .z = {0, 0, 1}, .material = glsl::material_of_patch};
    for (std::size_t i = 0; i < views_.size(); ++i) {
        vk.vkCmdUpdateBuffer(commands, views_[i]->drawn.handle(), 0, sizeof(unmoved), &unmoved);
        for (std::size_t k = 0; before != nullptr && k < 3; ++k) {
            record_copy(vk, commands, before->tables_of(*before->views_[i])[k],
                        tables_of(*views_[i])[k]);
        }
    }
}

void SceneBuffers::gather_changes(SceneTables& tables, Mirror& stale, Upload& upload) const {
    upload.add(tables.points, {&arrays_[0]->range(), 1});
    upload.add(tables.instances, {&arrays_[1]->range(), 1});
    for (std::size_t i = 0; i < RungStore::array_count; ++i) {
        upload.add(tables.rungs.arrays()[i], {&arrays_[2 + i]->range(), 1});
    }
    const std::array mirrors{&tables.blocks, &tables.prototypes, &tables.ladders, &stale};
    std::vector<BufferRange> targets(views_.size());
    for (std::size_t k = 0; k < mirrors.size(); ++k) {
        std::ranges::transform(views_, targets.begin(),
                               [&](const auto& view) { return tables_of(*view)[k]; });
        upload.add(*mirrors[k], targets);
    }
}

}  // namespace patchloom::gpu
