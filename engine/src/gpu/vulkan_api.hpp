#pragma once

#include <string_view>
#include <utility>

#include "patchloom/gpu/context.hpp"

#define PATCHLOOM_INSTANCE_FUNCTIONS(X)         \
    X(vkCreateDevice)                           \
    X(vkGetPhysicalDeviceFeatures)              \
    X(vkDestroyInstance)                        \
    X(vkEnumerateDeviceExtensionProperties)     \
    X(vkEnumeratePhysicalDevices)               \
    X(vkGetDeviceProcAddr)                      \
    X(vkGetPhysicalDeviceFeatures2)             \
    X(vkGetPhysicalDeviceMemoryProperties)      \
    X(vkGetPhysicalDeviceProperties)            \
    X(vkGetPhysicalDeviceProperties2)           \
    X(vkGetPhysicalDeviceQueueFamilyProperties) \
    X(vkCreateDebugUtilsMessengerEXT)           \
    X(vkDestroyDebugUtilsMessengerEXT)

#define PATCHLOOM_DEVICE_FUNCTIONS(X)             \
    X(vkAllocateCommandBuffers)                   \
    X(vkAllocateDescriptorSets)                   \
    X(vkAllocateMemory)                           \
    X(vkBeginCommandBuffer)                       \
    X(vkBindBufferMemory)                         \
    X(vkCmdBindDescriptorSets)                    \
    X(vkCmdBindIndexBuffer)                       \
    X(vkCmdBindPipeline)                          \
    X(vkCmdBindVertexBuffers)                     \
    X(vkCmdBuildAccelerationStructuresKHR)        \
    X(vkCmdCopyBuffer)                            \
    X(vkCmdDispatch)                              \
    X(vkCmdDispatchIndirect)                      \
    X(vkCmdDrawIndexedIndirect)                   \
    X(vkCmdDrawIndirect)                          \
    X(vkCmdDrawMeshTasksIndirectEXT)              \
    X(vkCmdDrawIndexed)                           \
    X(vkCmdFillBuffer)                            \
    X(vkCmdPipelineBarrier)                       \
    X(vkCmdPushConstants)                         \
    X(vkCmdResetQueryPool)                        \
    X(vkCmdWriteTimestamp)                        \
    X(vkCmdUpdateBuffer)                          \
    X(vkCreateAccelerationStructureKHR)           \
    X(vkCreateBuffer)                             \
    X(vkCreateCommandPool)                        \
    X(vkCreateComputePipelines)                   \
    X(vkCreateDescriptorPool)                     \
    X(vkCreateDescriptorSetLayout)                \
    X(vkCreatePipelineLayout)                     \
    X(vkCreateQueryPool)                          \
    X(vkCreateShaderModule)                       \
    X(vkDestroyAccelerationStructureKHR)          \
    X(vkDestroyBuffer)                            \
    X(vkDestroyCommandPool)                       \
    X(vkDestroyDescriptorPool)                    \
    X(vkDestroyDescriptorSetLayout)               \
    X(vkDestroyDevice)                            \
    X(vkDestroyPipeline)                          \
    X(vkDestroyPipelineLayout)                    \
    X(vkDestroyQueryPool)                         \
    X(vkDestroyShaderModule)                      \
    X(vkEndCommandBuffer)                         \
    X(vkFreeMemory)                               \
    X(vkGetAccelerationStructureBuildSizesKHR)    \
    X(vkGetAccelerationStructureDeviceAddressKHR) \
    X(vkGetBufferDeviceAddress)                   \
    X(vkGetBufferMemoryRequirements)              \
    X(vkGetDeviceQueue)                           \
    X(vkGetQueryPoolResults)                      \
    X(vkMapMemory)                                \
    X(vkQueueSubmit)                              \
    X(vkQueueWaitIdle)                            \
    X(vkResetCommandPool)                         \
    X(vkUpdateDescriptorSets)

#define PATCHLOOM_DECLARE_FUNCTION(name) PFN_##name name = nullptr;

namespace patchloom::gpu {

/// Fails, saying what was being done, unless the result is a success.
void check(VkResult result, std::string_view action);

/// A Vulkan object that is destroyed with this value.
template <class Handle, class Parent = VkDevice>
class Owned {
public:
    using Destroy = void(VKAPI_PTR*)(Parent, Handle, const VkAllocationCallbacks*);

    Owned() = default;
    Owned(Parent parent, Handle handle, Destroy destroy)
        : parent_(parent), handle_(handle), destroy_(destroy) {}
    Owned(Owned&& other) noexcept { *this = std::move(other); }
    Owned& operator=(Owned&& other) noexcept {
        std::swap(parent_, other.parent_);
        std::swap(handle_, other.handle_);
        std::swap(destroy_, other.destroy_);
        return *this;
    }
    ~Owned() {
        if (handle_ != VK_NULL_HANDLE) {
            destroy_(parent_, handle_, nullptr);
        }
    }

    [[nodiscard]] Handle get() const { return handle_; }
    Handle release() { return std::exchange(handle_, VK_NULL_HANDLE); }

private:
    Parent parent_ = VK_NULL_HANDLE;
    Handle handle_ = VK_NULL_HANDLE;
    Destroy destroy_ = nullptr;
};

struct InstanceApi {
    InstanceApi() = default;
    InstanceApi(PFN_vkGetInstanceProcAddr find, VkInstance instance);

    PATCHLOOM_INSTANCE_FUNCTIONS(PATCHLOOM_DECLARE_FUNCTION)
};

/// A stage of the pipeline, and what it does to memory.
struct Use {
    VkPipelineStageFlags stages;
    VkAccessFlags access;

    constexpr Use operator|(Use other) const {
        return {stages | other.stages, access | other.access};
    }
};

namespace use {

inline constexpr Use anything{VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                              VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
inline constexpr Use transfer{VK_PIPELINE_STAGE_TRANSFER_BIT,
                              VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT};
inline constexpr Use host{VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT};

/// With the reading of its indirect dispatch.
inline constexpr Use compute{
    VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT,
    VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_INDIRECT_COMMAND_READ_BIT};

}  // namespace use

struct DeviceApi {
    DeviceApi() = default;
    DeviceApi(const InstanceApi& instance, VkDevice handle);

    template <class Info, class Handle>
    Owned<Handle> make(VkResult(VKAPI_PTR* create)(VkDevice, const Info*,
                                                   const VkAllocationCallbacks*, Handle*),
                       typename Owned<Handle>::Destroy destroy, const Info& info,
                       std::string_view action) const {
        Handle handle = VK_NULL_HANDLE;
        check(create(device, &info, nullptr, &handle), action);
        return {device, handle, destroy};
    }

    void barrier(VkCommandBuffer commands, Use before, Use after) const;

    VkDevice device = VK_NULL_HANDLE;
    PATCHLOOM_DEVICE_FUNCTIONS(PATCHLOOM_DECLARE_FUNCTION)
};

}  // namespace patchloom::gpu
