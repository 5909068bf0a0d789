#include "gpu/mesh_writer.hpp"

#include <algorithm>

#include "core/failure.hpp"

namespace patchloom::gpu {

VkDeviceSize aligned_for_binding(VkDeviceSize bytes) {
    constexpr VkDeviceSize step = OutputSizes::offset_alignment;
    return (std::max(bytes, VkDeviceSize{1}) + step - 1) / step * step;
}

OutputSizes BatchSize::output() const {
    return {aligned_for_binding(vertex_count * layout.bytes()),
            aligned_for_binding(triangle_count * sizeof(glm::uvec3))};
}

VkDeviceSize BatchSize::doubt_bytes() const {
    return sizeof(empty_doubts) + doubtful_runs * sizeof(glsl::DoubtfulRun);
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

MeshWriter::MeshWriter(const Engine& engine, const BatchSize& size, const OutputBuffers& given)
    : engine_(&engine),
      output_{size.first_piece, size.piece_count, size.vertex_count, size.triangle_count} {
    const auto output_buffer = [&](const BufferRange& range, VkDeviceSize bytes,
                                   VkBufferUsageFlags usage) {
        return range.buffer != VK_NULL_HANDLE ? Buffer({range.buffer, range.offset, bytes})
                                              : Buffer(engine, bytes, usage, Memory::device);
    };
    vertices_ =
        output_buffer(given.vertices, size.output().vertex_bytes, OutputSizes::vertex_usage);
    triangles_ = output_buffer(given.indices, size.output().index_bytes, OutputSizes::index_usage);
    doubts_ = Buffer(engine, size.doubt_bytes(), table_usage, Memory::device);

    output_.indices = {triangles_.handle(), triangles_.range().offset,
                       size.triangle_count * sizeof(glm::uvec3)};
    const std::array arrays{&output_.positions, &output_.normals, &output_.uvs, &output_.ids,
                            &output_.tangents};
    VkDeviceSize used = 0;
    for (std::size_t i = 0; i < arrays.size(); ++i) {
        if (const VkDeviceSize bytes = VkDeviceSize{size.vertex_count} * size.layout.strides()[i];
            bytes > 0) {
            *arrays[i] = {vertices_.handle(), vertices_.range().offset + used, bytes};
            used += bytes;
        }
    }
}

void MeshWriter::describe(Job& job) const {
    const auto pairs_before = [&](const BufferRange& array) {
        return static_cast<std::uint32_t>(
            array.size > 0 ? (array.offset - vertices_.range().offset) / sizeof(glm::uvec2) : 0);
    };
    job.uvs_at = pairs_before(output_.uvs);
    job.ids_at = pairs_before(output_.ids);
    job.tangents_at = pairs_before(output_.tangents);
}

void MeshWriter::read_from(const BufferRange& points, const BufferRange& words) {
    words_ = words;
    const auto set_writing_to = [&](const Buffer& output) {
        return StorageSet(engine_->vk(), engine_->set_layout(),
                          std::array{points, words, output.range(), doubts_.range()});
    };
    vertex_set_ = set_writing_to(vertices_);
    triangle_set_ = set_writing_to(triangles_);
}

void MeshWriter::record_clear_doubts(VkCommandBuffer commands) const {
    engine_->vk().vkCmdUpdateBuffer(commands, doubts_.handle(), 0, sizeof(empty_doubts),
                                    empty_doubts.data());
}

void MeshWriter::record_vertices(VkCommandBuffer commands, const Schedule& schedule,
                                 const SecondSet& displacement) const {
    dispatch(commands, vertex_set_, schedule.vertices, displacement);
}

void MeshWriter::record_topology(VkCommandBuffer commands, const Schedule& schedule) const {
    dispatch(commands, vertex_set_, schedule.labels);
    dispatch(commands, triangle_set_, schedule.triangles);
}

void MeshWriter::record_limit_normals(VkCommandBuffer commands, const Schedule& schedule) const {
    if (schedule.limit_normals != VK_NULL_HANDLE) {
        prepare_kernel(*engine_, commands, vertex_set_, schedule.limit_normals, 0);
        engine_->vk().vkCmdDispatchIndirect(commands, doubts_.handle(), 0);
    }
}

void MeshWriter::record_tangents(VkCommandBuffer commands, const Schedule& schedule) const {
    dispatch(commands, vertex_set_, schedule.tangents);
}

void MeshWriter::dispatch(VkCommandBuffer commands, const StorageSet& set,
                          std::span<const Pass> passes, const SecondSet& second) const {
    for (const Pass& pass : passes) {
        prepare_kernel(*engine_, commands, set, pass.pipeline, pass.range, second);
        engine_->vk().vkCmdDispatchIndirect(
            commands, words_.buffer,
            words_.offset + offsetof(JobHeader, ranges) + pass.range * sizeof(Range));
    }
}

void MeshWriter::bind_mesh(VkCommandBuffer commands) const {
    bind_batch(engine_->vk(), commands, output_);
}

void prepare_kernel(const Engine& engine, VkCommandBuffer commands, const StorageSet& set,
                    VkPipeline pipeline, std::uint32_t argument, const SecondSet& second) {
    const DeviceApi& vk = engine.vk();
    const bool has_second = second.layout != VK_NULL_HANDLE;
    VkPipelineLayout layout = has_second ? second.layout : engine.pipeline_layout();
    const std::array sets{set.handle(), second.set};
    vk.vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0,
                               has_second ? 2 : 1, sets.data(), 0, nullptr);
    vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vk.vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(argument),
                          &argument);
}

void bind_batch(const DeviceApi& vk, VkCommandBuffer commands, const Batch& batch) {
    std::uint32_t binding = 0;
    for (const BufferRange& array :
         {batch.positions, batch.normals, batch.uvs, batch.ids, batch.tangents}) {
        if (array.size > 0) {
            vk.vkCmdBindVertexBuffers(commands, binding, 1, &array.buffer, &array.offset);
        }
        ++binding;
    }
    vk.vkCmdBindIndexBuffer(commands, batch.indices.buffer, batch.indices.offset,
                            VK_INDEX_TYPE_UINT32);
}

}  // namespace patchloom::gpu
