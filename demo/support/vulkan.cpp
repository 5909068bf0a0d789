#include "support/vulkan.hpp"

VULKAN_HPP_DEFAULT_DISPATCH_LOADER_DYNAMIC_STORAGE

namespace patchloom::demo {

Vulkan::Vulkan(const gpu::Context& context)
    : physical(context.physical_device),
      device(context.device),
      pipeline_cache(context.pipeline_cache) {
    VULKAN_HPP_DEFAULT_DISPATCHER.init(context.instance, context.get_instance_proc_addr);
}

vk::UniqueDeviceMemory Vulkan::allocate(const vk::MemoryRequirements& needs,
                                        vk::MemoryPropertyFlags properties) const {
    const vk::PhysicalDeviceMemoryProperties offered = physical.getMemoryProperties();
    for (std::uint32_t type = 0; type < offered.memoryTypeCount; ++type) {
        if ((needs.memoryTypeBits >> type & 1) != 0 &&
            (offered.memoryTypes[type].propertyFlags & properties) == properties) {
            return device.allocateMemoryUnique(
                {.allocationSize = needs.size, .memoryTypeIndex = type});
        }
    }
    throw vk::OutOfDeviceMemoryError("no type of memory suits");
}

BoundBuffer Vulkan::buffer(vk::DeviceSize size, vk::BufferUsageFlags usage,
                           vk::MemoryPropertyFlags properties) const {
    BoundBuffer bound{.buffer = device.createBufferUnique({.size = size, .usage = usage})};
    bound.memory = allocate(device.getBufferMemoryRequirements(*bound.buffer), properties);
    device.bindBufferMemory(*bound.buffer, *bound.memory, 0);
    return bound;
}

vk::UniqueShaderModule Vulkan::shader(std::span<const std::uint32_t> spirv) const {
    return device.createShaderModuleUnique({.codeSize = spirv.size_bytes(), .pCode = spirv.data()});
}

vk::UniquePipeline Vulkan::compute_pipeline(std::span<const std::uint32_t> spirv,
                                            vk::PipelineLayout layout) const {
    const vk::UniqueShaderModule module = shader(spirv);
    const vk::ComputePipelineCreateInfo info{
        .stage = {.stage = vk::ShaderStageFlagBits::eCompute, .module = *module, .pName = "main"},
        .layout = layout};
    return device.createComputePipelineUnique(pipeline_cache, info).value;
}

Stopwatch::Stopwatch(const Vulkan& vulkan, std::uint32_t slots) {
    const vk::PhysicalDeviceLimits limits = vulkan.physical.getProperties().limits;
    if (limits.timestampComputeAndGraphics == VK_TRUE) {
        stamps_ = vulkan.device.createQueryPoolUnique(
            {.queryType = vk::QueryType::eTimestamp, .queryCount = 2 * slots});
        nanoseconds_per_tick_ = limits.timestampPeriod;
    }
}

void Stopwatch::stamp(vk::CommandBuffer commands, std::uint32_t query) const {
    using Stage = vk::PipelineStageFlagBits;
    if (stamps_) {
        commands.resetQueryPool(*stamps_, query, 1);
        commands.writeTimestamp(Stage::eBottomOfPipe, *stamps_, query);
        commands.pipelineBarrier(Stage::eAllCommands, Stage::eAllCommands, {}, {}, {}, {});
    }
}

double Stopwatch::milliseconds(std::uint32_t slot) const {
    std::array<std::uint64_t, 2> ticks{};
    if (!stamps_ || stamps_.getOwner().getQueryPoolResults(
                        *stamps_, 2 * slot, 2, sizeof(ticks), ticks.data(), sizeof(ticks[0]),
                        vk::QueryResultFlagBits::e64) != vk::Result::eSuccess) {
        return 0;
    }
    return static_cast<double>((ticks[1] - ticks[0]) % (std::uint64_t{1} << 36)) *
           nanoseconds_per_tick_ / 1e6;
}

OneBindingSet::OneBindingSet(const Vulkan& vulkan, vk::ShaderStageFlags stages,
                             vk::WriteDescriptorSet write) {
    const vk::Device device = vulkan.device;
    const vk::DescriptorSetLayoutBinding slot{write.dstBinding, write.descriptorType, 1, stages};
    layout_ = device.createDescriptorSetLayoutUnique({.bindingCount = 1, .pBindings = &slot});
    const vk::DescriptorPoolSize size{write.descriptorType, 1};
    pool_ =
        device.createDescriptorPoolUnique({.maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &size});
    set_ = device.allocateDescriptorSets(
        {.descriptorPool = *pool_, .descriptorSetCount = 1, .pSetLayouts = &*layout_})[0];
    write.dstSet = set_;
    write.descriptorCount = 1;
    device.updateDescriptorSets(write, {});
}

OneBufferShader::OneBufferShader(const Vulkan& vulkan, std::span<const std::uint32_t> spirv,
                                 std::uint32_t binding, const vk::DescriptorBufferInfo& buffer,
                                 std::uint32_t constant_bytes)
    : set_(vulkan, binding, vk::ShaderStageFlagBits::eCompute, buffer) {
    constexpr auto compute = vk::ShaderStageFlagBits::eCompute;
    const vk::Device device = vulkan.device;
    const vk::DescriptorSetLayout set_layout = set_.layout();
    const vk::PushConstantRange constants{compute, 0, constant_bytes};
    layout_ =
        device.createPipelineLayoutUnique({.setLayoutCount = 1,
                                           .pSetLayouts = &set_layout,
                                           .pushConstantRangeCount = constant_bytes > 0 ? 1U : 0U,
                                           .pPushConstantRanges = &constants});
    pipeline_ = vulkan.compute_pipeline(spirv, *layout_);
}

void OneBufferShader::bind(vk::CommandBuffer commands) const {
    commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0, set_.handle(), {});
}

}  // namespace patchloom::demo
