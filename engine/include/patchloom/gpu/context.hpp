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

    // Optional features. Say so if the device was created with them.
    bool scalar_block_layout = false;  ///< Software drivers run faster with it.
    bool tessellation_shader = false;  ///< For Pipeline::tessellation.
};

}  // namespace patchloom::gpu
