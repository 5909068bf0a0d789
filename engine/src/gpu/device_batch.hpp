#pragma once

#include "gpu/buffer.hpp"
#include "gpu/schedule.hpp"

namespace patchloom::gpu {

/// One batch on the device: its buffers, and the commands that fill them.
class DeviceBatch {
public:
    DeviceBatch(Engine& engine, const Plan& plan, std::span<const MeshPatch> parts,
                const BatchInput& input);

    [[nodiscard]] const Batch& output() const { return output_; }
    [[nodiscard]] const Buffer& vertices() const { return vertices_; }
    [[nodiscard]] const Buffer& triangles() const { return triangles_; }

    // The steps, in order. record_passes puts the barriers between them.
    void record_upload(VkCommandBuffer commands) const;
    void record_clear_doubts(VkCommandBuffer commands) const;
    void record_vertices(VkCommandBuffer commands) const;
    void record_topology(VkCommandBuffer commands) const;
    void record_limit_normals(VkCommandBuffer commands) const;

private:
    void store_input(const BatchInput& input);
    void write_descriptors();
    void bind(VkCommandBuffer commands, VkDescriptorSet set) const;
    void push(VkCommandBuffer commands, const JobConstants& job) const;
    void dispatch(VkCommandBuffer commands, VkDescriptorSet set,
                  std::span<const Pass> passes) const;

    const Engine* engine_;
    Schedule schedule_;
    Buffer input_;    // Points, then words.
    Buffer staging_;  // The same, where the host cannot write to input_.
    VkDeviceSize words_offset_ = 0;
    Buffer vertices_;
    Buffer triangles_;
    Buffer doubts_;
    Owned<VkDescriptorPool> pool_;
    VkDescriptorSet vertex_set_ = VK_NULL_HANDLE;
    VkDescriptorSet triangle_set_ = VK_NULL_HANDLE;
    Batch output_;
};

enum class Passes { all, vertices };

/// Records each step for all the batches together, so that their number adds no barriers.
void record_passes(const DeviceApi& vk, VkCommandBuffer commands,
                   std::span<const DeviceBatch> batches, Passes passes);

}  // namespace patchloom::gpu
