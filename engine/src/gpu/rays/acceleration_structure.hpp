#pragma once

#include "gpu/buffer.hpp"

namespace patchloom::gpu {

/// For what a build reads.
inline constexpr VkBufferUsageFlags build_input_usage =
    VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT |
    VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_BUILD_INPUT_READ_ONLY_BIT_KHR;

namespace use {

inline constexpr Use structure_build{VK_PIPELINE_STAGE_ACCELERATION_STRUCTURE_BUILD_BIT_KHR,
                                     VK_ACCESS_ACCELERATION_STRUCTURE_READ_BIT_KHR |
                                         VK_ACCESS_ACCELERATION_STRUCTURE_WRITE_BIT_KHR |
                                         VK_ACCESS_SHADER_READ_BIT};

}  // namespace use

VkDeviceAddress address_of(const DeviceApi& vk, const BufferRange& range);

/// The one geometry that a structure is built from.
struct BuildInput {
    /// Tightly packed and opaque. Without indices, each three vertices are one.
    static BuildInput triangles(std::uint32_t count, VkDeviceAddress positions,
                                std::uint32_t vertex_count, VkDeviceAddress indices = 0);
    static BuildInput instances(std::uint32_t count, VkDeviceAddress first);

    [[nodiscard]] VkAccelerationStructureBuildGeometryInfoKHR info() const;
    [[nodiscard]] VkAccelerationStructureBuildSizesInfoKHR sizes(const DeviceApi& vk) const;

    VkAccelerationStructureGeometryKHR geometry{};
    std::uint32_t count = 0;
    VkBuildAccelerationStructureFlagsKHR flags = 0;
};

/// The room that builds work in.
class Scratch : public Mortal {
public:
    /// The most that Vulkan lets a device demand of its address.
    static constexpr VkDeviceSize alignment = 256;

    Scratch(const Engine& engine, VkDeviceSize bytes);

    [[nodiscard]] VkDeviceAddress address() const { return address_; }

private:
    Buffer buffer_;
    VkDeviceAddress address_;
};

class AccelerationStructure : public Mortal {
public:
    AccelerationStructure(const Engine& engine, const BuildInput& input, VkDeviceSize bytes);

    [[nodiscard]] VkAccelerationStructureKHR handle() const { return handle_.get(); }
    [[nodiscard]] VkDeviceAddress address() const { return address_; }

    /// A refit needs the last build to have had the same input, with the flag that allows it.
    void record_build(const DeviceApi& vk, VkCommandBuffer commands, const BuildInput& input,
                      VkDeviceAddress scratch, bool is_refit = false) const;

private:
    Buffer buffer_;
    Owned<VkAccelerationStructureKHR> handle_;
    VkDeviceAddress address_ = 0;
};

}  // namespace patchloom::gpu
