#include "gpu/descriptors.hpp"

#include <vector>

namespace patchloom::gpu {

Owned<VkDescriptorSetLayout> storage_layout(const DeviceApi& vk, std::uint32_t count,
                                            VkShaderStageFlags stages) {
    std::vector<VkDescriptorSetLayoutBinding> bindings(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        bindings[i] = {i, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, stages};
    }
    const VkDescriptorSetLayoutCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = count,
        .pBindings = bindings.data()};
    return vk.make(vk.vkCreateDescriptorSetLayout, vk.vkDestroyDescriptorSetLayout, info,
                   "creating a descriptor set layout");
}

StorageSet::StorageSet(const DeviceApi& vk, VkDescriptorSetLayout layout,
                       std::span<const BufferRange> ranges) {
    const auto count = static_cast<std::uint32_t>(ranges.size());
    std::vector<VkDescriptorBufferInfo> buffers(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        buffers[i] = {ranges[i].buffer, ranges[i].offset, ranges[i].size};
    }
    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, count};
    const VkDescriptorPoolCreateInfo pool_info{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = 1,
        .poolSizeCount = 1,
        .pPoolSizes = &size};
    pool_ = vk.make(vk.vkCreateDescriptorPool, vk.vkDestroyDescriptorPool, pool_info,
                    "creating a descriptor pool");

    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pool_.get(),
                                           .descriptorSetCount = 1,
                                           .pSetLayouts = &layout};
    check(vk.vkAllocateDescriptorSets(vk.device, &info, &set_), "allocating a descriptor set");
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstSet = set_,
                                     .descriptorCount = count,
                                     .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                     .pBufferInfo = buffers.data()};
    vk.vkUpdateDescriptorSets(vk.device, 1, &write, 0, nullptr);
}

}  // namespace patchloom::gpu
