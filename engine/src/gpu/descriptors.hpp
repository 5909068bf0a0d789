#pragma once

#include <span>

#include "gpu/vulkan_api.hpp"
#include "patchloom/gpu/output.hpp"

namespace patchloom::gpu {

/// Storage buffers at bindings 0 to count − 1.
Owned<VkDescriptorSetLayout> storage_layout(const DeviceApi& vk, std::uint32_t count,
                                            VkShaderStageFlags stages);

/// A sampled image at binding 0, for compute shaders.
Owned<VkDescriptorSetLayout> sampled_image_layout(const DeviceApi& vk);

/// Storage buffers, and after them an acceleration structure, for every stage.
Owned<VkDescriptorSetLayout> tracing_layout(const DeviceApi& vk, std::uint32_t buffers);

/// A set with a pool of its own.
class DescriptorSet {
public:
    void bind(const DeviceApi& vk, VkCommandBuffer commands, VkPipelineBindPoint point,
              VkPipelineLayout layout) const {
        vk.vkCmdBindDescriptorSets(commands, point, layout, 0, 1, &set_, 0, nullptr);
    }

    [[nodiscard]] VkDescriptorSet handle() const { return set_; }

protected:
    DescriptorSet() = default;
    DescriptorSet(const DeviceApi& vk, VkDescriptorSetLayout layout,
                  std::initializer_list<VkDescriptorPoolSize> sizes);

    /// From binding 0 on.
    void write_buffers(const DeviceApi& vk, std::span<const BufferRange> ranges) const;

private:
    Owned<VkDescriptorPool> pool_;
    VkDescriptorSet set_ = VK_NULL_HANDLE;
};

class StorageSet : public DescriptorSet {
public:
    StorageSet() = default;
    StorageSet(const DeviceApi& vk, VkDescriptorSetLayout layout,
               std::span<const BufferRange> ranges);
};

class ImageSet : public DescriptorSet {
public:
    ImageSet(const DeviceApi& vk, VkDescriptorSetLayout layout);

    /// No pending command may use the set.
    void point_at(const DeviceApi& vk, VkImageView image, VkImageLayout layout) const;
};

class TracingSet : public DescriptorSet {
public:
    TracingSet(const DeviceApi& vk, VkDescriptorSetLayout layout, std::uint32_t buffers);

    /// No pending command may use the set.
    void point_at(const DeviceApi& vk, std::span<const BufferRange> buffers,
                  VkAccelerationStructureKHR structure) const;
};

}  // namespace patchloom::gpu
