#include "gpu/buffer.hpp"

#include "core/failure.hpp"

namespace patchloom::gpu {
namespace {

constexpr VkMemoryPropertyFlags reachable =
    VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr VkMemoryPropertyFlags cached = reachable | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;

bool has(const VkMemoryType& type, VkMemoryPropertyFlags flags) {
    return (type.propertyFlags & flags) == flags;
}

/// Drivers list the types so that the first with the wanted flags is the best.
std::uint32_t choose_type(const VkPhysicalDeviceMemoryProperties& types, std::uint32_t allowed,
                          Memory memory) {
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
    fail(ErrorCode::device_failure, "the Vulkan device has no memory that suits a buffer");
}

}  // namespace

Buffer::Buffer(const Engine& engine, VkDeviceSize size, VkBufferUsageFlags usage, Memory memory)
    : size_(size) {
    const DeviceApi& vk = engine.vk();
    const VkBufferCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
    buffer_ = vk.make(vk.vkCreateBuffer, vk.vkDestroyBuffer, info, "creating a buffer");

    VkMemoryRequirements needs{};
    vk.vkGetBufferMemoryRequirements(vk.device, handle(), &needs);
    const Capabilities& capabilities = engine.capabilities();
    const std::uint32_t type = choose_type(capabilities.memory, needs.memoryTypeBits, memory);
    const VkMemoryAllocateInfo allocation{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                          .allocationSize = needs.size,
                                          .memoryTypeIndex = type};
    memory_ = vk.make(vk.vkAllocateMemory, vk.vkFreeMemory, allocation, "allocating a buffer");
    check(vk.vkBindBufferMemory(vk.device, handle(), memory_.get(), 0), "allocating a buffer");

    if (memory != Memory::device || (capabilities.may_map_device_memory &&
                                     has(capabilities.memory.memoryTypes[type], cached))) {
        void* address = nullptr;
        check(vk.vkMapMemory(vk.device, memory_.get(), 0, VK_WHOLE_SIZE, 0, &address),
              "mapping a buffer");
        mapped_ = static_cast<std::byte*>(address);
    }
}

}  // namespace patchloom::gpu
