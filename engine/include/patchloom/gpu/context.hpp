// What a renderer lends the library. docs/embedding.md walks through it.
#pragma once

#include <vulkan/vulkan_core.h>

#include "patchloom/core/result.hpp"

namespace patchloom::gpu {

enum class Memory {
    device,    ///< Fastest for shaders. It need not be mapped.
    upload,    ///< Mapped and coherent.
    download,  ///< Mapped and coherent, and cached if possible.
};

struct Allocation {
    VkBuffer buffer = VK_NULL_HANDLE;  ///< Bound to its memory.
    void* mapped = nullptr;            ///< If set, the memory must be coherent.
    void* handle = nullptr;            ///< The allocator's own, such as a VmaAllocation.
};

/// Makes every buffer. It is called from whichever threads create and free surfaces.
class Allocator {
public:
    virtual ~Allocator() = default;
    virtual VkResult create_buffer(const VkBufferCreateInfo& info, Memory memory,
                                   Allocation& made) = 0;
    virtual void destroy_buffer(const Allocation& allocation) noexcept = 0;
};

/// A device that someone else owns, on an instance of Vulkan 1.2 or later. No optional feature or
/// extension is needed. Every call goes through the given function, so the library links to no
/// loader.
struct Context {
    PFN_vkGetInstanceProcAddr get_instance_proc_addr = nullptr;
    VkInstance instance = VK_NULL_HANDLE;
    VkPhysicalDevice physical_device = VK_NULL_HANDLE;
    VkDevice device = VK_NULL_HANDLE;

    // Optional features. Say so if the device was created with them.
    bool scalar_block_layout = false;  ///< Software drivers run faster with it.
    bool tessellation_shader = false;  ///< For Pipeline::tessellation.

    /// It must outlive all that is made from this context. Without one, buffers share a few
    /// large allocations of the tessellator's own.
    Allocator* allocator = nullptr;

    /// If set, every pipeline is made through it. It must outlive the tessellator.
    VkPipelineCache pipeline_cache = VK_NULL_HANDLE;

    /// The optional features multiDrawIndirect and drawIndirectFirstInstance. Without both, the
    /// instances of a live scene share no meshes.
    bool multi_draw_indirect = false;

    /// For Pipeline::mesh: VK_EXT_mesh_shader, with taskShader and meshShader.
    bool mesh_shader = false;

    /// For SceneOptions::rays: VK_KHR_acceleration_structure, VK_KHR_deferred_host_operations and
    /// VK_KHR_ray_query, with accelerationStructure, rayQuery and bufferDeviceAddress. An allocator
    /// must then honour VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT.
    bool ray_query = false;
};

struct Support {
    /// The optional features that this device has and the library can use.
    VkPhysicalDeviceFeatures features{};
    VkPhysicalDeviceVulkan12Features features_1_2{};

    /// For a device created with those. Only `device` is left to fill in.
    Context context{};

    VkQueueFlags queue_flags = VK_QUEUE_COMPUTE_BIT;  ///< For the queue that the commands go to.
    VkDeviceSize max_binding_bytes =
        0;                    ///< The most that one batch or live surface may put in a buffer.
    bool timestamps = false;  ///< Whether passes can be timed.

    /// Whether it offers what these members of Context need. They need extensions, so `context`
    /// leaves them off: enable those, and set them yourself.
    bool mesh_shader = false;
    bool ray_query = false;

    /// Whether it offers VK_KHR_portability_subset, as MoltenVK does. Vulkan then requires that the
    /// device be created with that extension. The library needs none of its features.
    bool portability_subset = false;
};

/// Ask before creating the device. Fails with ErrorCode::no_device if it will not do.
PATCHLOOM_API Result<Support> query_support(PFN_vkGetInstanceProcAddr get_instance_proc_addr,
                                            VkInstance instance, VkPhysicalDevice physical_device);

}  // namespace patchloom::gpu
