#include "gpu/device_batch.hpp"

#include <algorithm>

namespace patchloom::gpu {
namespace {

// The strictest that Vulkan lets a device demand of a storage binding's offset.
constexpr VkDeviceSize binding_alignment = 256;

constexpr VkBufferUsageFlags storage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
constexpr VkBufferUsageFlags source = VK_BUFFER_USAGE_TRANSFER_SRC_BIT;
constexpr VkBufferUsageFlags destination = VK_BUFFER_USAGE_TRANSFER_DST_BIT;
constexpr VkBufferUsageFlags indirect = VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;

}  // namespace

DeviceBatch::DeviceBatch(const Engine& engine, const BatchInput& input, const BatchSize& size,
                         Schedule schedule)
    : engine_(&engine), schedule_(std::move(schedule)) {
    const VkDeviceSize vec3_bytes = size.vertex_count * sizeof(glm::vec3);
    const VkDeviceSize uv_bytes = size.uvs ? size.vertex_count * sizeof(glm::vec2) : 0;
    const VkDeviceSize index_bytes = size.triangle_count * sizeof(glm::uvec3);
    const auto device_buffer = [&](VkDeviceSize bytes, VkBufferUsageFlags usage) {
        return Buffer(engine, std::max<VkDeviceSize>(bytes, sizeof(glm::vec4)), storage | usage,
                      Memory::device);
    };
    vertices_ =
        device_buffer(2 * vec3_bytes + uv_bytes, source | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    triangles_ = device_buffer(index_bytes, source | VK_BUFFER_USAGE_INDEX_BUFFER_BIT);
    doubts_ = device_buffer(sizeof(empty_doubts) + size.doubtful_runs * doubtful_run_bytes,
                            destination | indirect);
    store_input(input, size.scratch_words);

    const auto set_writing_to = [&](const Buffer& output) {
        const std::array<VkDescriptorBufferInfo, binding_count> buffers{
            {{input_.handle(), 0, point_bytes_},
             {input_.handle(), words_offset_, VK_WHOLE_SIZE},
             {output.handle(), 0, VK_WHOLE_SIZE},
             {doubts_.handle(), 0, VK_WHOLE_SIZE}}};
        return StorageSet(engine.vk(), engine.set_layout(), buffers);
    };
    vertex_set_ = set_writing_to(vertices_);
    triangle_set_ = set_writing_to(triangles_);
    output_ = {.first_piece = size.first_piece,
               .piece_count = size.piece_count,
               .vertex_count = size.vertex_count,
               .triangle_count = size.triangle_count,
               .positions = {vertices_.handle(), 0, vec3_bytes},
               .normals = {vertices_.handle(), vec3_bytes, vec3_bytes},
               .uvs = uv_bytes > 0 ? BufferRange{vertices_.handle(), 2 * vec3_bytes, uv_bytes}
                                   : BufferRange{},
               .indices = {triangles_.handle(), 0, index_bytes}};
}

void DeviceBatch::store_input(const BatchInput& input, std::uint64_t scratch_words) {
    const auto points = std::as_bytes(std::span(input.points));
    const auto words = std::as_bytes(std::span(input.words));
    point_bytes_ = points.size();
    words_offset_ = (points.size() + binding_alignment - 1) / binding_alignment * binding_alignment;
    const VkDeviceSize given = words_offset_ + words.size();
    input_ = Buffer(*engine_, given + scratch_words * sizeof(std::uint32_t),
                    storage | source | destination | indirect, Memory::device);
    // What the device may change is always staged, so that an upload means the same on every
    // device.
    std::byte* target = scratch_words > 0 ? nullptr : input_.mapped();
    if (target == nullptr) {
        staging_ = Buffer(*engine_, given, source, Memory::upload);
        target = staging_.mapped();
    }
    std::copy(points.begin(), points.end(), target);
    std::copy(words.begin(), words.end(), target + words_offset_);
    std::memcpy(target + words_offset_, &input.header, sizeof(Header));
}

void DeviceBatch::record_upload(VkCommandBuffer commands) const {
    if (staging_.handle() != VK_NULL_HANDLE) {
        const VkBufferCopy all{0, 0, staging_.size()};
        engine_->vk().vkCmdCopyBuffer(commands, staging_.handle(), input_.handle(), 1, &all);
    }
}

void DeviceBatch::record_clear_doubts(VkCommandBuffer commands) const {
    engine_->vk().vkCmdUpdateBuffer(commands, doubts_.handle(), 0, sizeof(empty_doubts),
                                    empty_doubts.data());
}

void DeviceBatch::record_vertices(VkCommandBuffer commands) const {
    dispatch(commands, vertex_set_, schedule_.vertices);
}

void DeviceBatch::record_topology(VkCommandBuffer commands) const {
    dispatch(commands, vertex_set_, schedule_.uvs);
    dispatch(commands, triangle_set_, schedule_.triangles);
}

void DeviceBatch::record_limit_normals(VkCommandBuffer commands) const {
    prepare(commands, vertex_set_, schedule_.limit_normals, 0);
    engine_->vk().vkCmdDispatchIndirect(commands, doubts_.handle(), 0);
}

void DeviceBatch::record_pass(VkCommandBuffer commands, const Pass& pass) const {
    dispatch(commands, vertex_set_, {&pass, 1});
}

void DeviceBatch::record_pass(VkCommandBuffer commands, VkPipeline pipeline, const Range& range,
                              std::uint32_t argument) const {
    prepare(commands, vertex_set_, pipeline, argument);
    engine_->vk().vkCmdDispatch(commands, range.groups[0], range.groups[1], range.groups[2]);
}

void DeviceBatch::prepare(VkCommandBuffer commands, const StorageSet& set, VkPipeline pipeline,
                          std::uint32_t argument) const {
    const DeviceApi& vk = engine_->vk();
    set.bind(vk, commands, VK_PIPELINE_BIND_POINT_COMPUTE, engine_->pipeline_layout());
    vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vk.vkCmdPushConstants(commands, engine_->pipeline_layout(), VK_SHADER_STAGE_COMPUTE_BIT, 0,
                          sizeof(argument), &argument);
}

void DeviceBatch::dispatch(VkCommandBuffer commands, const StorageSet& set,
                           std::span<const Pass> passes) const {
    for (const Pass& pass : passes) {
        prepare(commands, set, pass.pipeline, pass.range);
        engine_->vk().vkCmdDispatchIndirect(
            commands, input_.handle(),
            words_offset_ + offsetof(Header, ranges) + pass.range * sizeof(Range));
    }
}

void DeviceBatch::bind_mesh(VkCommandBuffer commands) const {
    const DeviceApi& vk = engine_->vk();
    const std::array buffers{output_.positions.buffer, output_.normals.buffer, output_.uvs.buffer};
    const std::array offsets{output_.positions.offset, output_.normals.offset, output_.uvs.offset};
    vk.vkCmdBindVertexBuffers(commands, 0, output_.uvs.size > 0 ? 3 : 2, buffers.data(),
                              offsets.data());
    vk.vkCmdBindIndexBuffer(commands, output_.indices.buffer, output_.indices.offset,
                            VK_INDEX_TYPE_UINT32);
}

void record_passes(const DeviceApi& vk, VkCommandBuffer commands,
                   std::span<const DeviceBatch> batches, Passes passes) {
    vk.barrier(commands, use::anything, use::transfer | use::compute);
    for (const DeviceBatch& batch : batches) {
        if (passes == Passes::all) {
            batch.record_upload(commands);
        }
        batch.record_clear_doubts(commands);
    }
    vk.barrier(commands, use::transfer, use::compute);
    for (const DeviceBatch& batch : batches) {
        batch.record_vertices(commands);
        if (passes == Passes::all) {
            batch.record_topology(commands);
        }
    }
    vk.barrier(commands, use::compute, use::compute);
    for (const DeviceBatch& batch : batches) {
        batch.record_limit_normals(commands);
    }
    vk.barrier(commands, use::compute, use::anything);
}

}  // namespace patchloom::gpu
