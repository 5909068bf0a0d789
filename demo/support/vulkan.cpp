#include "support/vulkan.hpp"

VULKAN_HPP_DEFAULT_DISPATCH_LOADER_DYNAMIC_STORAGE

namespace patchloom::demo {

Vulkan::Vulkan(const gpu::Context& context)
    : physical(context.physical_device), device(context.device) {
    VULKAN_HPP_DEFAULT_DISPATCHER.init(context.instance, context.get_instance_proc_addr);
}

vk::UniqueDeviceMemory Vulkan::allocate(const vk::MemoryRequirements& needs,
                                        vk::MemoryPropertyFlags properties) const {
    const vk::PhysicalDeviceMemoryProperties offered = physical.getMemoryProperties();
    for (std::uint32_t type = 0; type < offered.memoryTypeCount; ++type) {
        if ((needs.memoryTypeBits >> type & 1) != 0 &&
            (offered.memoryTypes[type].propertyFlags & properties) == properties) {
            return device.allocateMemoryUnique(
                {.allocationSize = needs.size, .memoryTypeIndex = type});
        }
    }
    throw vk::OutOfDeviceMemoryError("no type of memory suits");
}

BoundBuffer Vulkan::buffer(vk::DeviceSize size, vk::BufferUsageFlags usage,
                           vk::MemoryPropertyFlags properties) const {
    BoundBuffer bound{.buffer = device.createBufferUnique({.size = size, .usage = usage})};
    bound.memory = allocate(device.getBufferMemoryRequirements(*bound.buffer), properties);
    device.bindBufferMemory(*bound.buffer, *bound.memory, 0);
    return bound;
}

vk::UniqueShaderModule Vulkan::shader(std::span<const std::uint32_t> spirv) const {
    return device.createShaderModuleUnique({.codeSize = spirv.size_bytes(), .pCode = spirv.data()});
}

}  // namespace patchloom::demo
