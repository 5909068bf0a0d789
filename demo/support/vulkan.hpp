// Vulkan-Hpp on a device that the engine opened. The programs link to no loader, so that their
// other commands still run on a machine without one.
#pragma once

#define VULKAN_HPP_DISPATCH_LOADER_DYNAMIC 1
#define VULKAN_HPP_ENABLE_DYNAMIC_LOADER_TOOL 0
#define VULKAN_HPP_NO_CONSTRUCTORS
#define VULKAN_HPP_NO_SETTERS
#define VULKAN_HPP_NO_SPACESHIP_OPERATOR
#define VULKAN_HPP_NO_TO_STRING
#include <span>

#include <vulkan/vulkan.hpp>

#include "patchloom/gpu/context.hpp"

namespace patchloom::demo {

struct BoundBuffer {
    vk::UniqueDeviceMemory memory;
    vk::UniqueBuffer buffer;
};

/// Owns nothing. Failures are thrown as vk::SystemError.
struct Vulkan {
    explicit Vulkan(const gpu::Context& context);

    [[nodiscard]] vk::UniqueDeviceMemory allocate(const vk::MemoryRequirements& needs,
                                                  vk::MemoryPropertyFlags properties) const;
    [[nodiscard]] BoundBuffer buffer(vk::DeviceSize size, vk::BufferUsageFlags usage,
                                     vk::MemoryPropertyFlags properties) const;
    [[nodiscard]] vk::UniqueShaderModule shader(std::span<const std::uint32_t> spirv) const;
    [[nodiscard]] vk::UniquePipeline compute_pipeline(std::span<const std::uint32_t> spirv,
                                                      vk::PipelineLayout layout) const;

    vk::PhysicalDevice physical;
    vk::Device device;
    vk::PipelineCache pipeline_cache;
};

/// Times a stretch of commands on the device, in each of several slots.
class Stopwatch {
public:
    Stopwatch(const Vulkan& vulkan, std::uint32_t slots);

    /// Both outside a render pass.
    void start(vk::CommandBuffer commands, std::uint32_t slot) const { stamp(commands, 2 * slot); }
    void stop(vk::CommandBuffer commands, std::uint32_t slot) const {
        stamp(commands, 2 * slot + 1);
    }

    /// Once they have run; 0 on a device without timestamps.
    [[nodiscard]] double milliseconds(std::uint32_t slot) const;

private:
    void stamp(vk::CommandBuffer commands, std::uint32_t query) const;

    vk::UniqueQueryPool stamps_;
    double nanoseconds_per_tick_ = 0;
};

/// A descriptor set of one storage buffer, or of one image with its sampler.
class OneBindingSet {
public:
    OneBindingSet(const Vulkan& vulkan, std::uint32_t binding, vk::ShaderStageFlags stages,
                  const vk::DescriptorBufferInfo& buffer)
        : OneBindingSet(vulkan, stages,
                        {.dstBinding = binding,
                         .descriptorType = vk::DescriptorType::eStorageBuffer,
                         .pBufferInfo = &buffer}) {}
    OneBindingSet(const Vulkan& vulkan, std::uint32_t binding, vk::ShaderStageFlags stages,
                  const vk::DescriptorImageInfo& image)
        : OneBindingSet(vulkan, stages,
                        {.dstBinding = binding,
                         .descriptorType = vk::DescriptorType::eCombinedImageSampler,
                         .pImageInfo = &image}) {}

    [[nodiscard]] vk::DescriptorSetLayout layout() const { return *layout_; }
    [[nodiscard]] vk::DescriptorSet handle() const { return set_; }

private:
    OneBindingSet(const Vulkan& vulkan, vk::ShaderStageFlags stages, vk::WriteDescriptorSet write);

    vk::UniqueDescriptorSetLayout layout_;
    vk::UniqueDescriptorPool pool_;
    vk::DescriptorSet set_;
};

/// A compute pipeline with one storage buffer.
class OneBufferShader {
public:
    OneBufferShader(const Vulkan& vulkan, std::span<const std::uint32_t> spirv,
                    std::uint32_t binding, const vk::DescriptorBufferInfo& buffer,
                    std::uint32_t constant_bytes);

    void bind(vk::CommandBuffer commands) const;
    [[nodiscard]] vk::PipelineLayout layout() const { return *layout_; }

private:
    OneBindingSet set_;
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline pipeline_;
};

}  // namespace patchloom::demo
