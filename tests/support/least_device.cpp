#include "support/least_device.hpp"

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <span>
#include <string_view>

namespace patchloom::test {
namespace {

constexpr VkPhysicalDeviceLimits least{.maxStorageBufferRange = 1U << 27,
                                       .maxPushConstantsSize = 128,
                                       .maxBoundDescriptorSets = 4,
                                       .maxPerStageDescriptorStorageBuffers = 4,
                                       .maxComputeWorkGroupCount = {65535, 65535, 65535},
                                       .minStorageBufferOffsetAlignment = 256};

struct RealFunctions {
    PFN_vkGetInstanceProcAddr vkGetInstanceProcAddr;
    PFN_vkGetDeviceProcAddr vkGetDeviceProcAddr;
    PFN_vkGetPhysicalDeviceProperties vkGetPhysicalDeviceProperties;
    PFN_vkCreateDescriptorSetLayout vkCreateDescriptorSetLayout;
    PFN_vkCreatePipelineLayout vkCreatePipelineLayout;
    PFN_vkUpdateDescriptorSets vkUpdateDescriptorSets;
    PFN_vkCmdDispatch vkCmdDispatch;
} driver;

void keep_within(bool holds, std::string_view limit) {
    if (!holds) {
        std::cerr << "past the guaranteed " << limit << '\n';
        std::abort();
    }
}

void VKAPI_CALL get_properties(VkPhysicalDevice device, VkPhysicalDeviceProperties* properties) {
    driver.vkGetPhysicalDeviceProperties(device, properties);
    properties->limits = least;  // The rest are zero, so the engine cannot come to rely on them.
    properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}

VkResult VKAPI_CALL create_set_layout(VkDevice device, const VkDescriptorSetLayoutCreateInfo* info,
                                      const VkAllocationCallbacks* allocator,
                                      VkDescriptorSetLayout* made) {
    keep_within(info->bindingCount <= least.maxPerStageDescriptorStorageBuffers,
                "count of buffers");
    return driver.vkCreateDescriptorSetLayout(device, info, allocator, made);
}

VkResult VKAPI_CALL create_pipeline_layout(VkDevice device, const VkPipelineLayoutCreateInfo* info,
                                           const VkAllocationCallbacks* allocator,
                                           VkPipelineLayout* made) {
    keep_within(info->setLayoutCount <= least.maxBoundDescriptorSets, "count of sets");
    for (const VkPushConstantRange& range :
         std::span(info->pPushConstantRanges, info->pushConstantRangeCount)) {
        keep_within(range.offset + range.size <= least.maxPushConstantsSize, "push constants");
    }
    return driver.vkCreatePipelineLayout(device, info, allocator, made);
}

void VKAPI_CALL update_sets(VkDevice device, std::uint32_t count,
                            const VkWriteDescriptorSet* writes, std::uint32_t copy_count,
                            const VkCopyDescriptorSet* copies) {
    for (const VkWriteDescriptorSet& write : std::span(writes, count)) {
        for (const VkDescriptorBufferInfo& buffer :
             std::span(write.pBufferInfo, write.descriptorCount)) {
            keep_within(buffer.offset % least.minStorageBufferOffsetAlignment == 0, "alignment");
            keep_within(
                buffer.range == VK_WHOLE_SIZE || buffer.range <= least.maxStorageBufferRange,
                "size of a binding");
        }
    }
    driver.vkUpdateDescriptorSets(device, count, writes, copy_count, copies);
}

void VKAPI_CALL dispatch(VkCommandBuffer commands, std::uint32_t x, std::uint32_t y,
                         std::uint32_t z) {
    keep_within((x | y | z) <= least.maxComputeWorkGroupCount[0], "size of a dispatch");
    driver.vkCmdDispatch(commands, x, y, z);
}

#define REPLACE(function, ours)                                    \
    if (std::string_view(name) == #function) {                     \
        driver.function = reinterpret_cast<PFN_##function>(found); \
        return reinterpret_cast<PFN_vkVoidFunction>(ours);         \
    }

PFN_vkVoidFunction VKAPI_CALL find_on_device(VkDevice device, const char* name) {
    const PFN_vkVoidFunction found = driver.vkGetDeviceProcAddr(device, name);
    REPLACE(vkCreateDescriptorSetLayout, create_set_layout)
    REPLACE(vkCreatePipelineLayout, create_pipeline_layout)
    REPLACE(vkUpdateDescriptorSets, update_sets)
    REPLACE(vkCmdDispatch, dispatch)
    return found;
}

PFN_vkVoidFunction VKAPI_CALL find_on_instance(VkInstance instance, const char* name) {
    const PFN_vkVoidFunction found = driver.vkGetInstanceProcAddr(instance, name);
    REPLACE(vkGetDeviceProcAddr, find_on_device)
    REPLACE(vkGetPhysicalDeviceProperties, get_properties)
    return found;
}

}  // namespace

gpu::Context least_device(const gpu::Context& real) {
    driver.vkGetInstanceProcAddr = real.get_instance_proc_addr;
    return {find_on_instance, real.instance, real.physical_device, real.device};
}

}  // namespace patchloom::test
