// Places Patchloom's buffers with a renderer's Vulkan Memory Allocator. Include that library's
// vk_mem_alloc.h first. Nothing else in Patchloom needs it.
#pragma once

#ifndef AMD_VULKAN_MEMORY_ALLOCATOR_H
#error "include vk_mem_alloc.h before patchloom/gpu/vma_allocator.hpp"
#endif

#include "patchloom/gpu/context.hpp"

namespace patchloom::gpu {

/// For Context::allocator. With Context::ray_query, the VmaAllocator must have been made with
/// VMA_ALLOCATOR_CREATE_BUFFER_DEVICE_ADDRESS_BIT.
class VmaAdapter final : public Allocator {
public:
    explicit VmaAdapter(VmaAllocator allocator) : allocator_(allocator) {}

    VkResult create_buffer(const VkBufferCreateInfo& info, Memory memory,
                           Allocation& made) override {
        VmaAllocationCreateInfo wanted{};
        wanted.usage = VMA_MEMORY_USAGE_AUTO_PREFER_DEVICE;
        if (memory != Memory::device) {
            wanted.usage = VMA_MEMORY_USAGE_AUTO;
            wanted.flags = VMA_ALLOCATION_CREATE_MAPPED_BIT;
            wanted.flags |= memory == Memory::upload
                                ? VMA_ALLOCATION_CREATE_HOST_ACCESS_SEQUENTIAL_WRITE_BIT
                                : VMA_ALLOCATION_CREATE_HOST_ACCESS_RANDOM_BIT;
            wanted.requiredFlags = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
        }
        VmaAllocation allocation = nullptr;
        VmaAllocationInfo placed{};
        const VkResult result =
            vmaCreateBuffer(allocator_, &info, &wanted, &made.buffer, &allocation, &placed);
        made.mapped = placed.pMappedData;
        made.handle = allocation;
        return result;
    }

    void destroy_buffer(const Allocation& allocation) noexcept override {
        vmaDestroyBuffer(allocator_, allocation.buffer,
                         static_cast<VmaAllocation>(allocation.handle));
    }

private:
    VmaAllocator allocator_;
};

}  // namespace patchloom::gpu
