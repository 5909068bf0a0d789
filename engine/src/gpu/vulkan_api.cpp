#include "gpu/vulkan_api.hpp"

#include "core/failure.hpp"

namespace patchloom::gpu {

void check(VkResult result, std::string_view action) {
    if (result >= VK_SUCCESS) {
        return;
    }
    switch (result) {
        case VK_ERROR_OUT_OF_HOST_MEMORY:
        case VK_ERROR_OUT_OF_DEVICE_MEMORY:
            fail(ErrorCode::out_of_memory, "Vulkan ran out of memory while {}", action);
        case VK_ERROR_DEVICE_LOST:
            fail(ErrorCode::device_lost, "the Vulkan device was lost while {}", action);
        default:
            fail(ErrorCode::device_failure, "Vulkan failed while {} (VkResult {})", action,
                 static_cast<int>(result));
    }
}

InstanceApi::InstanceApi(PFN_vkGetInstanceProcAddr find, VkInstance instance) {
#define PATCHLOOM_LOAD(name) name = reinterpret_cast<PFN_##name>(find(instance, #name));
    PATCHLOOM_INSTANCE_FUNCTIONS(PATCHLOOM_LOAD)
#undef PATCHLOOM_LOAD
}

DeviceApi::DeviceApi(const InstanceApi& instance, VkDevice handle) : device(handle) {
#define PATCHLOOM_LOAD(name) \
    name = reinterpret_cast<PFN_##name>(instance.vkGetDeviceProcAddr(device, #name));
    PATCHLOOM_DEVICE_FUNCTIONS(PATCHLOOM_LOAD)
#undef PATCHLOOM_LOAD
}

void DeviceApi::barrier(VkCommandBuffer commands, Use before, Use after) const {
    const VkMemoryBarrier memory{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                 .srcAccessMask = before.access,
                                 .dstAccessMask = after.access};
    vkCmdPipelineBarrier(commands, before.stages, after.stages, 0, 1, &memory, 0, nullptr, 0,
                         nullptr);
}

}  // namespace patchloom::gpu
