// The optional extensions of a device.
#pragma once

#include <array>

#include <vulkan/vulkan_core.h>

namespace patchloom::gpu {

// Its own macro is among the provisional ones, which need another header.
inline constexpr const char* portability_extension = "VK_KHR_portability_subset";
inline constexpr const char* mesh_extension = VK_EXT_MESH_SHADER_EXTENSION_NAME;
inline constexpr std::array<const char*, 3> ray_extensions{
    VK_KHR_ACCELERATION_STRUCTURE_EXTENSION_NAME, VK_KHR_DEFERRED_HOST_OPERATIONS_EXTENSION_NAME,
    VK_KHR_RAY_QUERY_EXTENSION_NAME};

/// Their features, to ask about or to enable.
struct ExtensionFeatures {
    /// For a pNext. It must not move afterwards.
    void* chain(bool with_mesh, bool with_rays) {
        structures.pNext = &queries;
        mesh.pNext = with_rays ? &structures : nullptr;
        return with_mesh ? &mesh : mesh.pNext;
    }

    VkPhysicalDeviceMeshShaderFeaturesEXT mesh{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MESH_SHADER_FEATURES_EXT};
    VkPhysicalDeviceAccelerationStructureFeaturesKHR structures{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ACCELERATION_STRUCTURE_FEATURES_KHR};
    VkPhysicalDeviceRayQueryFeaturesKHR queries{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_RAY_QUERY_FEATURES_KHR};
};

}  // namespace patchloom::gpu
