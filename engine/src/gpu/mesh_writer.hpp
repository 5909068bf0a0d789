#pragma once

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

    /// Each a multiple of the alignment.
    [[nodiscard]] OutputSizes output() const;
    [[nodiscard]] VkDeviceSize doubt_bytes() const;
};

/// Up to the strictest that Vulkan lets a device demand of a storage binding's offset.
VkDeviceSize aligned_for_binding(VkDeviceSize bytes);

/// Fails unless those that are given are large enough, and aligned.
void check_buffers(const OutputBuffers& given, const OutputSizes& needed);

/// For a kernel that reads a set 1, with its own pipeline layout.
struct SecondSet {
    VkPipelineLayout layout = VK_NULL_HANDLE;
    VkDescriptorSet set = VK_NULL_HANDLE;
};

/// The buffers of one mesh, fixed or live, and the commands that fill them from plans and tasks.
class MeshWriter {
public:
    MeshWriter(const Engine& engine, const BatchSize& size, const OutputBuffers& given);

    /// Sets the job's members that say where the mesh goes.
    void describe(Job& job) const;

    /// Bindings 0 and 1. Call it once, before recording.
    void read_from(const BufferRange& points, const BufferRange& words);

    [[nodiscard]] const Batch& output() const { return output_; }
    [[nodiscard]] const Buffer& vertices() const { return vertices_; }
    [[nodiscard]] const Buffer& triangles() const { return triangles_; }

    // The steps, in order. The caller puts the barriers between them.
    void record_clear_doubts(VkCommandBuffer commands) const;
    void record_vertices(VkCommandBuffer commands, const Schedule& schedule,
                         const SecondSet& displacement = {}) const;
    void record_topology(VkCommandBuffer commands, const Schedule& schedule) const;
    void record_limit_normals(VkCommandBuffer commands, const Schedule& schedule) const;
    void record_tangents(VkCommandBuffer commands, const Schedule& schedule) const;

    /// Binds the mesh, for the caller to draw.
    void bind_mesh(VkCommandBuffer commands) const;

protected:
    [[nodiscard]] const Engine& engine() const { return *engine_; }

private:
    void dispatch(VkCommandBuffer commands, const StorageSet& set, std::span<const Pass> passes,
                  const SecondSet& second = {}) const;

    const Engine* engine_;
    BufferRange words_;
    Buffer vertices_;
    Buffer triangles_;
    Buffer doubts_;
    StorageSet vertex_set_;
    StorageSet triangle_set_;
    Batch output_;
};

/// Binds a kernel, with its sets and its push constant. They all go through the kernel's own
/// layout, since GPU-assisted validation binds its set through whichever layout was used last.
void prepare_kernel(const Engine& engine, VkCommandBuffer commands, const StorageSet& set,
                    VkPipeline pipeline, std::uint32_t argument, const SecondSet& second = {});

/// Binds those of the arrays that are not empty, as output.hpp numbers them, and the indices.
void bind_batch(const DeviceApi& vk, VkCommandBuffer commands, const Batch& batch);

}  // namespace patchloom::gpu
