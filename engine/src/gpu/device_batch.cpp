#include "gpu/device_batch.hpp"

#include <algorithm>

#include "core/failure.hpp"

namespace patchloom::gpu {
namespace {

constexpr VkBufferUsageFlags storage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
constexpr VkBufferUsageFlags copied_from = VK_BUFFER_USAGE_TRANSFER_SRC_BIT;
constexpr VkBufferUsageFlags copied_to = VK_BUFFER_USAGE_TRANSFER_DST_BIT;
constexpr VkBufferUsageFlags indirect = VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT;

/// To the strictest that Vulkan lets a device demand of a storage binding's offset.
VkDeviceSize aligned(VkDeviceSize bytes) {
    constexpr VkDeviceSize step = OutputSizes::offset_alignment;
    return (std::max(bytes, VkDeviceSize{1}) + step - 1) / step * step;
}

}  // namespace

OutputSizes BatchSize::output() const {
    return {aligned(vertex_count * layout.bytes()), aligned(triangle_count * sizeof(glm::uvec3))};
}

void check_buffers(const OutputBuffers& given, const OutputSizes& needed) {
    const auto check_one = [](const BufferRange& range, VkDeviceSize bytes, std::string_view name) {
        if (range.buffer != VK_NULL_HANDLE &&
            (range.size < bytes || range.offset % OutputSizes::offset_alignment != 0)) {
            fail(ErrorCode::invalid_argument,
                 "the {} buffer needs {} bytes from a multiple of {}, not {} from {}", name, bytes,
                 OutputSizes::offset_alignment, range.size, range.offset);
        }
    };
    check_one(given.vertices, needed.vertex_bytes, "vertex");
    check_one(given.indices, needed.index_bytes, "index");
}

DeviceBatch::DeviceBatch(const Engine& engine, const BatchInput& input, const BatchSize& size,
                         Schedule schedule, const OutputBuffers& given)
    : engine_(&engine),
      schedule_(std::move(schedule)),
      output_{size.first_piece, size.piece_count, size.vertex_count, size.triangle_count} {
    const auto output_buffer = [&](const BufferRange& range, VkDeviceSize bytes,
                                   VkBufferUsageFlags usage) {
        return range.buffer != VK_NULL_HANDLE ? Buffer({range.buffer, range.offset, bytes})
                                              : Buffer(engine, bytes, usage, Memory::device);
    };
    vertices_ =
        output_buffer(given.vertices, size.output().vertex_bytes, OutputSizes::vertex_usage);
    triangles_ = output_buffer(given.indices, size.output().index_bytes, OutputSizes::index_usage);
    doubts_ = Buffer(engine, sizeof(empty_doubts) + size.doubtful_runs * doubtful_run_bytes,
                     storage | copied_to | indirect, Memory::device);

    output_.indices = {triangles_.handle(), triangles_.range().offset,
                       size.triangle_count * sizeof(glm::uvec3)};
    const std::array arrays{&output_.positions, &output_.normals, &output_.uvs, &output_.ids,
                            &output_.tangents};
    std::array<std::uint32_t, arrays.size()> pairs_before{};
    VkDeviceSize used = 0;
    for (std::size_t i = 0; i < arrays.size(); ++i) {
        if (const VkDeviceSize bytes = VkDeviceSize{size.vertex_count} * size.layout.strides()[i];
            bytes > 0) {
            *arrays[i] = {vertices_.handle(), vertices_.range().offset + used, bytes};
            pairs_before[i] = static_cast<std::uint32_t>(used / sizeof(glm::uvec2));
            used += bytes;
        }
    }
    Header header = input.header;
    header.job.uvs_at = pairs_before[2];
    header.job.ids_at = pairs_before[3];
    header.job.tangents_at = pairs_before[4];
    store_input(input, header, size.scratch_words);

    const auto set_writing_to = [&](const Buffer& output) {
        return StorageSet(engine.vk(), engine.set_layout(),
                          std::array{points(), words(), output.range(), doubts_.range()});
    };
    vertex_set_ = set_writing_to(vertices_);
    triangle_set_ = set_writing_to(triangles_);
}

void DeviceBatch::store_input(const BatchInput& input, const Header& header,
                              std::uint64_t scratch_words) {
    const auto points = std::as_bytes(std::span(input.points));
    const auto words = std::as_bytes(std::span(input.words));
    point_bytes_ = points.size();
    words_offset_ = aligned(points.size());
    const VkDeviceSize given = words_offset_ + words.size();
    input_ = Buffer(*engine_, given + scratch_words * sizeof(std::uint32_t),
                    storage | copied_from | copied_to | indirect, Memory::device);
    // What the device may change is always staged, so that an upload means the same on every
    // device.
    std::byte* target = scratch_words > 0 ? nullptr : input_.mapped();
    if (target == nullptr) {
        staging_ = Buffer(*engine_, given, copied_from, Memory::upload);
        target = staging_.mapped();
    }
    std::copy(points.begin(), points.end(), target);
    std::copy(words.begin(), words.end(), target + words_offset_);
    std::memcpy(target + words_offset_, &header, sizeof(Header));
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
    dispatch(commands, vertex_set_, schedule_.labels);
    dispatch(commands, triangle_set_, schedule_.triangles);
}

void DeviceBatch::record_limit_normals(VkCommandBuffer commands) const {
    if (schedule_.limit_normals != VK_NULL_HANDLE) {
        prepare(commands, vertex_set_, schedule_.limit_normals, 0);
        engine_->vk().vkCmdDispatchIndirect(commands, doubts_.handle(), 0);
    }
}

void DeviceBatch::record_tangents(VkCommandBuffer commands) const {
    dispatch(commands, vertex_set_, schedule_.tangents);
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
    std::uint32_t binding = 0;
    for (const BufferRange& array :
         {output_.positions, output_.normals, output_.uvs, output_.ids, output_.tangents}) {
        if (array.size > 0) {
            vk.vkCmdBindVertexBuffers(commands, binding, 1, &array.buffer, &array.offset);
        }
        ++binding;
    }
    vk.vkCmdBindIndexBuffer(commands, output_.indices.buffer, output_.indices.offset,
                            VK_INDEX_TYPE_UINT32);
}

void record_finishing(const DeviceApi& vk, VkCommandBuffer commands,
                      std::span<const DeviceBatch> batches) {
    vk.barrier(commands, use::compute, use::compute);
    for (const DeviceBatch& batch : batches) {
        batch.record_limit_normals(commands);
    }
    if (batches.front().output().tangents.size > 0) {
        vk.barrier(commands, use::compute, use::compute);
        for (const DeviceBatch& batch : batches) {
            batch.record_tangents(commands);
        }
    }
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
    record_finishing(vk, commands, batches);
    vk.barrier(commands, use::compute, use::anything);
}

}  // namespace patchloom::gpu
