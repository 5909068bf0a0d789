#include "gpu/rays/acceleration_structure.hpp"

namespace patchloom::gpu {

VkDeviceAddress address_of(const DeviceApi& vk, const BufferRange& range) {
    const VkBufferDeviceAddressInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO,
                                         .buffer = range.buffer};
    return vk.vkGetBufferDeviceAddress(vk.device, &info) + range.offset;
}

BuildInput BuildInput::triangles(std::uint32_t count, VkDeviceAddress positions,
                                 std::uint32_t vertex_count, VkDeviceAddress indices) {
    const VkAccelerationStructureGeometryTrianglesDataKHR data{
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_TRIANGLES_DATA_KHR,
        .vertexFormat = VK_FORMAT_R32G32B32_SFLOAT,
        .vertexData = {positions},
        .vertexStride = sizeof(glm::vec3),
        .maxVertex = vertex_count - 1,
        .indexType = indices != 0 ? VK_INDEX_TYPE_UINT32 : VK_INDEX_TYPE_NONE_KHR,
        .indexData = {indices}};
    return {{.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_KHR,
             .geometryType = VK_GEOMETRY_TYPE_TRIANGLES_KHR,
             .geometry = {.triangles = data},
             .flags = VK_GEOMETRY_OPAQUE_BIT_KHR},
            count};
}

BuildInput BuildInput::instances(std::uint32_t count, VkDeviceAddress first) {
    const VkAccelerationStructureGeometryInstancesDataKHR data{
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_INSTANCES_DATA_KHR,
        .data = {first}};
    return {{.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_KHR,
             .geometryType = VK_GEOMETRY_TYPE_INSTANCES_KHR,
             .geometry = {.instances = data}},
            count};
}

VkAccelerationStructureBuildGeometryInfoKHR BuildInput::info() const {
    return {.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_GEOMETRY_INFO_KHR,
            .type = geometry.geometryType == VK_GEOMETRY_TYPE_INSTANCES_KHR
                        ? VK_ACCELERATION_STRUCTURE_TYPE_TOP_LEVEL_KHR
                        : VK_ACCELERATION_STRUCTURE_TYPE_BOTTOM_LEVEL_KHR,
            .flags = flags,
            .geometryCount = 1,
            .pGeometries = &geometry};
}

VkAccelerationStructureBuildSizesInfoKHR BuildInput::sizes(const DeviceApi& vk) const {
    VkAccelerationStructureBuildSizesInfoKHR found{
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_SIZES_INFO_KHR};
    const VkAccelerationStructureBuildGeometryInfoKHR asked = info();
    vk.vkGetAccelerationStructureBuildSizesKHR(
        vk.device, VK_ACCELERATION_STRUCTURE_BUILD_TYPE_DEVICE_KHR, &asked, &count, &found);
    return found;
}

Scratch::Scratch(const Engine& engine, VkDeviceSize bytes)
    : buffer_(engine, bytes + alignment,
              VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT,
              Memory::device),
      address_((address_of(engine.vk(), buffer_.range()) + alignment - 1) / alignment * alignment) {
}

AccelerationStructure::AccelerationStructure(const Engine& engine, const BuildInput& input,
                                             VkDeviceSize bytes)
    : buffer_(engine, bytes,
              VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_STORAGE_BIT_KHR |
                  VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT,
              Memory::device) {
    const DeviceApi& vk = engine.vk();
    handle_ = vk.make(vk.vkCreateAccelerationStructureKHR, vk.vkDestroyAccelerationStructureKHR,
                      VkAccelerationStructureCreateInfoKHR{
                          .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_CREATE_INFO_KHR,
                          .buffer = buffer_.handle(),
                          .size = bytes,
                          .type = input.info().type},
                      "creating an acceleration structure");
    const VkAccelerationStructureDeviceAddressInfoKHR info{
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_DEVICE_ADDRESS_INFO_KHR,
        .accelerationStructure = handle()};
    address_ = vk.vkGetAccelerationStructureDeviceAddressKHR(vk.device, &info);
}

void AccelerationStructure::record_build(const DeviceApi& vk, VkCommandBuffer commands,
                                         const BuildInput& input, VkDeviceAddress scratch,
                                         bool is_refit) const {
    VkAccelerationStructureBuildGeometryInfoKHR info = input.info();
    info.mode = is_refit ? VK_BUILD_ACCELERATION_STRUCTURE_MODE_UPDATE_KHR
                         : VK_BUILD_ACCELERATION_STRUCTURE_MODE_BUILD_KHR;
    info.srcAccelerationStructure = is_refit ? handle() : VK_NULL_HANDLE;
    info.dstAccelerationStructure = handle();
    info.scratchData = {scratch};
    const VkAccelerationStructureBuildRangeInfoKHR all{.primitiveCount = input.count};
    const auto* const ranges = &all;
    vk.vkCmdBuildAccelerationStructuresKHR(commands, 1, &info, &ranges);
}

}  // namespace patchloom::gpu
