// A Vulkan layer that loses the device on demand. While the file `lose-device` is in the working
// folder every submission fails, and `lose-device-once` fails one.
#include <cstring>
#include <filesystem>

#include <vulkan/vk_layer.h>

namespace {

struct Next {
    PFN_vkGetInstanceProcAddr instance_function = nullptr;
    PFN_vkGetDeviceProcAddr device_function = nullptr;
    PFN_vkQueueSubmit submit = nullptr;
    VkInstance instance = VK_NULL_HANDLE;
};

Next& next() {
    static Next below;
    return below;
}

/// The loader's link to the layer below, which a layer must take out of the chain.
template <class Info>
auto take_link(const void* chain, VkStructureType type) {
    auto* info = static_cast<Info*>(const_cast<void*>(chain));
    while (info->sType != type || info->function != VK_LAYER_LINK_INFO) {
        info = static_cast<Info*>(const_cast<void*>(info->pNext));
    }
    const auto link = *info->u.pLayerInfo;
    info->u.pLayerInfo = link.pNext;
    return link;
}

VkResult create_instance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                         VkInstance* made) {
    next().instance_function = take_link<VkLayerInstanceCreateInfo>(
                                   info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO)
                                   .pfnNextGetInstanceProcAddr;
    const VkResult result = reinterpret_cast<PFN_vkCreateInstance>(
        next().instance_function(VK_NULL_HANDLE, "vkCreateInstance"))(info, allocator, made);
    next().instance = *made;
    return result;
}

VkResult create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                       const VkAllocationCallbacks* allocator, VkDevice* made) {
    next().device_function =
        take_link<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO)
            .pfnNextGetDeviceProcAddr;
    const VkResult result = reinterpret_cast<PFN_vkCreateDevice>(next().instance_function(
        next().instance, "vkCreateDevice"))(physical, info, allocator, made);
    if (result == VK_SUCCESS) {
        next().submit =
            reinterpret_cast<PFN_vkQueueSubmit>(next().device_function(*made, "vkQueueSubmit"));
    }
    return result;
}

VkResult submit(VkQueue queue, std::uint32_t count, const VkSubmitInfo* submissions,
                VkFence fence) {
    return std::filesystem::remove("lose-device-once") || std::filesystem::exists("lose-device")
               ? VK_ERROR_DEVICE_LOST
               : next().submit(queue, count, submissions, fence);
}

PFN_vkVoidFunction device_function(VkDevice device, const char* name) {
    return std::strcmp(name, "vkQueueSubmit") == 0 ? reinterpret_cast<PFN_vkVoidFunction>(submit)
                                                   : next().device_function(device, name);
}

PFN_vkVoidFunction instance_function(VkInstance instance, const char* name) {
    return std::strcmp(name, "vkCreateInstance") == 0
               ? reinterpret_cast<PFN_vkVoidFunction>(create_instance)
           : std::strcmp(name, "vkCreateDevice") == 0
               ? reinterpret_cast<PFN_vkVoidFunction>(create_device)
           : next().instance_function == nullptr ? nullptr
                                                 : next().instance_function(instance, name);
}

}  // namespace

extern "C" VkResult negotiate(VkNegotiateLayerInterface* interface) {
    interface->pfnGetInstanceProcAddr = instance_function;
    interface->pfnGetDeviceProcAddr = device_function;
    return VK_SUCCESS;
}
