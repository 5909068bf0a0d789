#include "gpu/plain_allocator.hpp"

#include <array>
#include <memory>
#include <optional>

namespace patchloom::gpu {
namespace {

constexpr VkMemoryPropertyFlags reachable =
    VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr VkMemoryPropertyFlags cached = reachable | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;

bool has(const VkMemoryType& type, VkMemoryPropertyFlags flags) {
    return (type.propertyFlags & flags) == flags;
}

/// Drivers list the types so that the first with the wanted flags is the best.
std::optional<std::uint32_t> choose_type(const VkPhysicalDeviceMemoryProperties& types,
                                         std::uint32_t allowed, Memory memory) {
    std::array<VkMemoryPropertyFlags, 2> wishes{VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0};
    if (memory != Memory::device) {
        wishes = {memory == Memory::download ? cached : reachable, reachable};
    }
    for (const VkMemoryPropertyFlags wish : wishes) {
        for (std::uint32_t i = 0; i < types.memoryTypeCount; ++i) {
            if ((allowed >> i & 1) != 0 && has(types.memoryTypes[i], wish)) {
                return i;
            }
        }
    }
    return std::nullopt;
}

}  // namespace

VkResult PlainAllocator::create_buffer(const VkBufferCreateInfo& info, Memory memory,
                                       Allocation& made) {
    // Boxed, since a handle is wider than a pointer on 32-bit systems.
    made = {.handle = new VkDeviceMemory{}};
    VkBuffer buffer = VK_NULL_HANDLE;
    VkResult result = vk_.vkCreateBuffer(vk_.device, &info, nullptr, &buffer);
    if (result == VK_SUCCESS) {
        made.buffer = buffer;
        result = give_memory(memory, made);
    }
    if (result != VK_SUCCESS) {
        destroy_buffer(made);
    }
    return result;
}

VkResult PlainAllocator::give_memory(Memory memory, Allocation& made) const {
    VkMemoryRequirements needs{};
    vk_.vkGetBufferMemoryRequirements(vk_.device, made.buffer, &needs);
    const auto type = choose_type(types_, needs.memoryTypeBits, memory);
    if (!type) {
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    const VkMemoryAllocateInfo info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                    .allocationSize = needs.size,
                                    .memoryTypeIndex = *type};
    VkDeviceMemory block = VK_NULL_HANDLE;
    VkResult result = vk_.vkAllocateMemory(vk_.device, &info, nullptr, &block);
    if (result == VK_SUCCESS) {
        *static_cast<VkDeviceMemory*>(made.handle) = block;
        result = vk_.vkBindBufferMemory(vk_.device, made.buffer, block, 0);
    }
    if (result == VK_SUCCESS &&
        (memory != Memory::device || has(types_.memoryTypes[*type], cached))) {
        result = vk_.vkMapMemory(vk_.device, block, 0, VK_WHOLE_SIZE, 0, &made.mapped);
    }
    return result;
}

void PlainAllocator::destroy_buffer(const Allocation& allocation) noexcept {
    const std::unique_ptr<VkDeviceMemory> block(static_cast<VkDeviceMemory*>(allocation.handle));
    vk_.vkDestroyBuffer(vk_.device, allocation.buffer, nullptr);
    vk_.vkFreeMemory(vk_.device, *block, nullptr);
}

}  // namespace patchloom::gpu
