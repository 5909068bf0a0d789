#pragma once

#include "gpu/batch_input.hpp"
#include "gpu/buffer.hpp"
#include "gpu/descriptors.hpp"
#include "gpu/schedule.hpp"

namespace patchloom::gpu {

struct BatchSize {
    std::uint32_t first_piece = 0;
    std::uint32_t piece_count = 0;
    std::uint32_t vertex_count = 0;
    std::uint32_t triangle_count = 0;
    VertexLayout layout{};
    std::uint64_t doubtful_runs = 0;
    std::uint64_t scratch_words = 0;  ///< After the input, for the device to write.

    /// Each a multiple of the alignment.
    [[nodiscard]] OutputSizes output() const;
};

/// One batch on the device: its buffers, and the commands that fill them.
class DeviceBatch {
public:
    DeviceBatch(const Engine& engine, const BatchInput& input, const BatchSize& size,
                Schedule schedule, const OutputBuffers& given);

    [[nodiscard]] const Batch& output() const { return output_; }
    [[nodiscard]] const Buffer& vertices() const { return vertices_; }
    [[nodiscard]] const Buffer& triangles() const { return triangles_; }
    [[nodiscard]] BufferRange points() const { return {input_.handle(), 0, point_bytes_}; }

    /// Of binding 1, from the start of the header.
    [[nodiscard]] BufferRange words(VkDeviceSize offset = 0,
                                    VkDeviceSize size = VK_WHOLE_SIZE) const {
        return {input_.handle(), words_offset_ + offset, size};
    }

    // The steps, in order. The caller puts the barriers between them.
    void record_upload(VkCommandBuffer commands) const;
    void record_clear_doubts(VkCommandBuffer commands) const;
    void record_vertices(VkCommandBuffer commands) const;
    void record_topology(VkCommandBuffer commands) const;
    void record_limit_normals(VkCommandBuffer commands) const;
    void record_tangents(VkCommandBuffer commands) const;

    /// Any other kernel, over a range of the header's or one that the host knows.
    void record_pass(VkCommandBuffer commands, const Pass& pass) const;
    void record_pass(VkCommandBuffer commands, VkPipeline pipeline, const Range& range,
                     std::uint32_t argument) const;

    /// Binds the mesh, for the caller to draw.
    void bind_mesh(VkCommandBuffer commands) const;

private:
    void store_input(const BatchInput& input, const Header& header, std::uint64_t scratch_words);
    void prepare(VkCommandBuffer commands, const StorageSet& set, VkPipeline pipeline,
                 std::uint32_t argument) const;
    void dispatch(VkCommandBuffer commands, const StorageSet& set,
                  std::span<const Pass> passes) const;

    const Engine* engine_;
    Schedule schedule_;
    Buffer input_;    // Points, then words.
    Buffer staging_;  // The same, where the host does not write to input_.
    VkDeviceSize point_bytes_ = 0;
    VkDeviceSize words_offset_ = 0;
    Buffer vertices_;
    Buffer triangles_;
    Buffer doubts_;
    StorageSet vertex_set_;
    StorageSet triangle_set_;
    Batch output_;
};

/// Fails unless those that are given are large enough, and aligned.
void check_buffers(const OutputBuffers& given, const OutputSizes& needed);

/// What follows the batches' `record_vertices`: the doubtful normals, and then any tangents.
void record_finishing(const DeviceApi& vk, VkCommandBuffer commands,
                      std::span<const DeviceBatch> batches);

enum class Passes { all, vertices };

/// Records each step for all the batches together, so that their number adds no barriers.
void record_passes(const DeviceApi& vk, VkCommandBuffer commands,
                   std::span<const DeviceBatch> batches, Passes passes);

}  // namespace patchloom::gpu
