#include "gpu/descriptors.hpp"

#include <vector>

namespace patchloom::gpu {

namespace {

/// All but the last are storage buffers.
Owned<VkDescriptorSetLayout> layout_of(const DeviceApi& vk, VkDescriptorType last_type,
                                       std::uint32_t count, VkShaderStageFlags stages) {
    std::vector<VkDescriptorSetLayoutBinding> bindings(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        bindings[i] = {i, i + 1 == count ? last_type : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1,
                       stages};
    }
    const VkDescriptorSetLayoutCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = count,
        .pBindings = bindings.data()};
    return vk.make(vk.vkCreateDescriptorSetLayout, vk.vkDestroyDescriptorSetLayout, info,
                   "creating a descriptor set layout");
}

}  // namespace

Owned<VkDescriptorSetLayout> storage_layout(const DeviceApi& vk, std::uint32_t count,
                                            VkShaderStageFlags stages) {
    return layout_of(vk, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, count, stages);
}

Owned<VkDescriptorSetLayout> sampled_image_layout(const DeviceApi& vk) {
    return layout_of(vk, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 1, VK_SHADER_STAGE_COMPUTE_BIT);
}

Owned<VkDescriptorSetLayout> tracing_layout(const DeviceApi& vk, std::uint32_t buffers) {
    return layout_of(vk, VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR, buffers + 1,
                     VK_SHADER_STAGE_ALL);
}

DescriptorSet::DescriptorSet(const DeviceApi& vk, VkDescriptorSetLayout layout,
                             std::initializer_list<VkDescriptorPoolSize> sizes) {
    const VkDescriptorPoolCreateInfo pool_info{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = 1,
        .poolSizeCount = static_cast<std::uint32_t>(sizes.size()),
        .pPoolSizes = sizes.begin()};
    pool_ = vk.make(vk.vkCreateDescriptorPool, vk.vkDestroyDescriptorPool, pool_info,
                    "creating a descriptor pool");

    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pool_.get(),
                                           .descriptorSetCount = 1,
                                           .pSetLayouts = &layout};
    check(vk.vkAllocateDescriptorSets(vk.device, &info, &set_), "allocating a descriptor set");
}

StorageSet::StorageSet(const DeviceApi& vk, VkDescriptorSetLayout layout,
                       std::span<const BufferRange> ranges)
    : DescriptorSet(
          vk, layout,
          {{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, static_cast<std::uint32_t>(ranges.size())}}) {
    write_buffers(vk, ranges);
}

void DescriptorSet::write_buffers(const DeviceApi& vk, std::span<const BufferRange> ranges) const {
    const auto count = static_cast<std::uint32_t>(ranges.size());
    std::vector<VkDescriptorBufferInfo> buffers(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        buffers[i] = {ranges[i].buffer, ranges[i].offset, ranges[i].size};
    }
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstSet = handle(),
                                     .descriptorCount = count,
                                     .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                     .pBufferInfo = buffers.data()};
    vk.vkUpdateDescriptorSets(vk.device, 1, &write, 0, nullptr);
}

ImageSet::ImageSet(const DeviceApi& vk, VkDescriptorSetLayout layout)
    : DescriptorSet(vk, layout, {{VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 1}}) {}

void ImageSet::point_at(const DeviceApi& vk, VkImageView image, VkImageLayout layout) const {
    const VkDescriptorImageInfo info{.imageView = image, .imageLayout = layout};
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstSet = handle(),
                                     .descriptorCount = 1,
                                     .descriptorType = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                                     .pImageInfo = &info};
    vk.vkUpdateDescriptorSets(vk.device, 1, &write, 0, nullptr);
}

TracingSet::TracingSet(const DeviceApi& vk, VkDescriptorSetLayout layout, std::uint32_t buffers)
    : DescriptorSet(vk, layout,
                    {{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, buffers},
                     {VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR, 1}}) {}

void TracingSet::point_at(const DeviceApi& vk, std::span<const BufferRange> buffers,
                          VkAccelerationStructureKHR structure) const {
    write_buffers(vk, buffers);
    const VkWriteDescriptorSetAccelerationStructureKHR info{
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_ACCELERATION_STRUCTURE_KHR,
        .accelerationStructureCount = 1,
        .pAccelerationStructures = &structure};
    const VkWriteDescriptorSet write{
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .pNext = &info,
        .dstSet = handle(),
        .dstBinding = static_cast<std::uint32_t>(buffers.size()),
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR};
    vk.vkUpdateDescriptorSets(vk.device, 1, &write, 0, nullptr);
}

}  // namespace patchloom::gpu
