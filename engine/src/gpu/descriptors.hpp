#pragma once

#include <span>

#include "gpu/vulkan_api.hpp"
#include "patchloom/gpu/output.hpp"

namespace patchloom::gpu {

/// Storage buffers at bindings 0 to count − 1.
Owned<VkDescriptorSetLayout> storage_layout(const DeviceApi& vk, std::uint32_t count,
                                            VkShaderStageFlags stages);

/// A set of that layout, with a pool of its own.
class StorageSet {
public:
    StorageSet() = default;
    StorageSet(const DeviceApi& vk, VkDescriptorSetLayout layout,
               std::span<const BufferRange> ranges);

    void bind(const DeviceApi& vk, VkCommandBuffer commands, VkPipelineBindPoint point,
              VkPipelineLayout layout) const {
        vk.vkCmdBindDescriptorSets(commands, point, layout, 0, 1, &set_, 0, nullptr);
    }

private:
    Owned<VkDescriptorPool> pool_;
    VkDescriptorSet set_ = VK_NULL_HANDLE;
};

}  // namespace patchloom::gpu
