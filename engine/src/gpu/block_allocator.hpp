#pragma once

#include <list>
#include <mutex>

#include "gpu/free_ranges.hpp"
#include "gpu/vulkan_api.hpp"

namespace patchloom::gpu {

/// Puts buffers side by side in a few large allocations, since a driver may allow only 4,096 of
/// those. A block is freed with its last buffer. Device memory is mapped too, where it is ordinary
/// cached memory.
class BlockAllocator final : public Allocator {
public:
    BlockAllocator(const DeviceApi& vk, const VkPhysicalDeviceMemoryProperties& types,
                   bool with_addresses)
        : vk_(vk), types_(types), with_addresses_(with_addresses) {}

    VkResult create_buffer(const VkBufferCreateInfo& info, Memory memory,
                           Allocation& made) override;
    void destroy_buffer(const Allocation& allocation) noexcept override;

    /// Of all its blocks.
    [[nodiscard]] VkDeviceSize bytes() const;

private:
    struct Block {
        std::uint32_t type;
        bool is_shared;
        VkDeviceSize size;
        FreeRanges ranges;
        Owned<VkDeviceMemory> memory{};
        void* mapped = nullptr;
    };

    /// What Allocation::handle points to.
    struct Place {
        std::list<Block>::iterator block;
        VkDeviceSize offset;
        VkDeviceSize size;
    };

    VkResult find_place(std::uint32_t type, const VkMemoryRequirements& needs, Place& place);
    void release(const Place& place) noexcept;

    const DeviceApi& vk_;
    VkPhysicalDeviceMemoryProperties types_;
    bool with_addresses_;  // For the buffers that ray tracing reads by address.
    mutable std::mutex mutex_;
    std::list<Block> blocks_;
    VkDeviceSize bytes_ = 0;
};

}  // namespace patchloom::gpu
