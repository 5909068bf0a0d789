#include <algorithm>
#include <vector>

#include "core/failure.hpp"
#include "gpu/extensions.hpp"
#include "gpu/vulkan_api.hpp"

namespace patchloom::gpu {

namespace {

/// Sets the members that say what the device's extensions offer.
void find_extensions(const InstanceApi& vk, VkPhysicalDevice device, bool has_addresses,
                     Support& support) {
    std::uint32_t count = 0;
    check(vk.vkEnumerateDeviceExtensionProperties(device, nullptr, &count, nullptr),
          "listing extensions");
    std::vector<VkExtensionProperties> offered(count);
    check(vk.vkEnumerateDeviceExtensionProperties(device, nullptr, &count, offered.data()),
          "listing extensions");
    const auto has = [&](std::string_view name) {
        return std::ranges::any_of(
            offered, [&](const VkExtensionProperties& one) { return one.extensionName == name; });
    };
    ExtensionFeatures features;
    VkPhysicalDeviceFeatures2 chain{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
        .pNext = features.chain(has(mesh_extension), std::ranges::all_of(ray_extensions, has))};
    vk.vkGetPhysicalDeviceFeatures2(device, &chain);
    support.portability_subset = has(portability_extension);
    support.mesh_shader = (features.mesh.taskShader & features.mesh.meshShader) == VK_TRUE;
    support.ray_query = has_addresses && (features.structures.accelerationStructure &
                                          features.queries.rayQuery) == VK_TRUE;
}

}  // namespace

Result<Support> query_support(PFN_vkGetInstanceProcAddr get_instance_proc_addr, VkInstance instance,
                              VkPhysicalDevice physical_device) {
    // Keeps a batch's indices under 2²⁴ vertices and its buffers under 1 GiB, which every device
    // takes.
    constexpr VkDeviceSize largest_useful_binding = VkDeviceSize{24} << 24;

    return guarded<Support>([&] {
        if (get_instance_proc_addr == nullptr || instance == VK_NULL_HANDLE ||
            physical_device == VK_NULL_HANDLE) {
            fail(ErrorCode::invalid_argument, "every handle of the Vulkan context must be set");
        }
        const InstanceApi vk(get_instance_proc_addr, instance);
        VkPhysicalDeviceProperties properties{};
        vk.vkGetPhysicalDeviceProperties(physical_device, &properties);
        if (properties.apiVersion < VK_API_VERSION_1_2 ||
            vk.vkGetPhysicalDeviceFeatures2 == nullptr) {
            fail(ErrorCode::no_device, "{} lacks Vulkan 1.2",
                 std::string_view(properties.deviceName));
        }
        VkPhysicalDeviceVulkan12Features newer{
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
        VkPhysicalDeviceFeatures2 offered{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                          .pNext = &newer};
        vk.vkGetPhysicalDeviceFeatures2(physical_device, &offered);
        const VkBool32 multi_draw =
            offered.features.multiDrawIndirect & offered.features.drawIndirectFirstInstance;
        Support support{
            .features = {.tessellationShader = offered.features.tessellationShader,
                         .multiDrawIndirect = multi_draw,
                         .drawIndirectFirstInstance = multi_draw},
            .features_1_2 = {.sType = newer.sType, .scalarBlockLayout = newer.scalarBlockLayout},
            .context = {get_instance_proc_addr, instance, physical_device, VK_NULL_HANDLE,
                        newer.scalarBlockLayout == VK_TRUE,
                        offered.features.tessellationShader == VK_TRUE, nullptr, VK_NULL_HANDLE,
                        multi_draw == VK_TRUE},
            .max_binding_bytes = std::min<VkDeviceSize>(properties.limits.maxStorageBufferRange,
                                                        largest_useful_binding),
            .timestamps = properties.limits.timestampComputeAndGraphics == VK_TRUE};
        find_extensions(vk, physical_device, newer.bufferDeviceAddress == VK_TRUE, support);
        return support;
    });
}

}  // namespace patchloom::gpu
