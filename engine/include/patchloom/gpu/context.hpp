#pragma once

#include <vulkan/vulkan_core.h>

namespace patchloom::gpu {

/// A Vulkan 1.2 device that someone else owns. No optional feature or extension is needed.
/// Every call goes through the given function, so the library links to no loader.
struct Context {
    PFN_vkGetInstanceProcAddr get_instance_proc_addr = nullptr;
    VkInstance instance = VK_NULL_HANDLE;
    VkPhysicalDevice physical_device = VK_NULL_HANDLE;
    VkDevice device = VK_NULL_HANDLE;

    /// Say so if the device was created with this feature. Software drivers run faster with it.
    bool scalar_block_layout = false;
};

}  // namespace patchloom::gpu
