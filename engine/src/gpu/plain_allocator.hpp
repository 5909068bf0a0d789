#pragma once

#include "gpu/vulkan_api.hpp"

namespace patchloom::gpu {

/// A VkDeviceMemory for each buffer. Device memory is mapped too, where it is ordinary cached
/// memory.
class PlainAllocator final : public Allocator {
public:
    PlainAllocator(const DeviceApi& vk, const VkPhysicalDeviceMemoryProperties& types)
        : vk_(vk), types_(types) {}

    VkResult create_buffer(const VkBufferCreateInfo& info, Memory memory,
                           Allocation& made) override;
    void destroy_buffer(const Allocation& allocation) noexcept override;

private:
    VkResult give_memory(Memory memory, Allocation& made) const;

    const DeviceApi& vk_;
    VkPhysicalDeviceMemoryProperties types_;
};

}  // namespace patchloom::gpu
