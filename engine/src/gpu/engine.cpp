#include "gpu/engine.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/descriptors.hpp"

namespace patchloom::gpu {
namespace {

// Keeps a batch's indices under 2²⁴ vertices and its buffers under 1 GiB, which every device takes.
constexpr VkDeviceSize largest_useful_binding = VkDeviceSize{24} << 24;

template <class T>
T lowered(T limit, T wish) {
    return wish > 0 ? std::min(limit, wish) : limit;
}

Capabilities capabilities_of(const InstanceApi& instance, const Context& context,
                             const TessellatorOptions& options) {
    VkPhysicalDeviceProperties properties{};
    instance.vkGetPhysicalDeviceProperties(context.physical_device, &properties);
    if (properties.apiVersion < VK_API_VERSION_1_2) {
        fail(ErrorCode::no_device, "{} lacks Vulkan 1.2", std::string_view(properties.deviceName));
    }
    const VkPhysicalDeviceLimits& limits = properties.limits;
    Capabilities capabilities{
        .max_binding_bytes =
            lowered(std::min<VkDeviceSize>(limits.maxStorageBufferRange, largest_useful_binding),
                    options.max_batch_bytes),
        .max_groups = lowered(std::min(limits.maxComputeWorkGroupCount[0], ~0U / group_size / 2),
                              options.max_dispatch_groups),
        .software_shape =
            properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU && !options.force_hardware_shape,
        .may_map_device_memory = !options.force_staging,
        .scalar_layout = context.scalar_block_layout,
        .tessellation_shader = context.tessellation_shader,
        .nanoseconds_per_tick =
            limits.timestampComputeAndGraphics == VK_TRUE ? limits.timestampPeriod : 0};
    instance.vkGetPhysicalDeviceMemoryProperties(context.physical_device, &capabilities.memory);
    return capabilities;
}

}  // namespace

Engine::Engine(const Context& context, const TessellatorOptions& options) {
    if (context.get_instance_proc_addr == nullptr || context.instance == VK_NULL_HANDLE ||
        context.physical_device == VK_NULL_HANDLE || context.device == VK_NULL_HANDLE) {
        fail(ErrorCode::invalid_argument, "every member of the Vulkan context must be set");
    }
    const InstanceApi instance(context.get_instance_proc_addr, context.instance);
    vk_ = DeviceApi(instance, context.device);
    capabilities_ = capabilities_of(instance, context, options);

    set_layout_ = storage_layout(vk_, binding_count, VK_SHADER_STAGE_COMPUTE_BIT);
    VkDescriptorSetLayout set = set_layout_.get();
    const VkPushConstantRange constants{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(std::uint32_t)};
    const VkPipelineLayoutCreateInfo layout_info{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 1,
        .pSetLayouts = &set,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &constants};
    pipeline_layout_ = vk_.make(vk_.vkCreatePipelineLayout, vk_.vkDestroyPipelineLayout,
                                layout_info, "creating a pipeline layout");
}

VkPipeline Engine::pipeline(Kernel kernel, Variant variant) {
    const std::scoped_lock lock(pipelines_mutex_);
    Owned<VkPipeline>& pipeline = pipelines_[{kernel, variant}];
    if (pipeline.get() == VK_NULL_HANDLE) {
        pipeline = compile(kernel, variant);
    }
    return pipeline.get();
}

Owned<VkPipeline> Engine::compile(Kernel kernel, Variant variant) const {
    const Shader shader(vk_, kernel, variant, capabilities_.software_shape,
                        capabilities_.scalar_layout);
    const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                           .stage = shader.stage(VK_SHADER_STAGE_COMPUTE_BIT),
                                           .layout = pipeline_layout_.get()};
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vk_.vkCreateComputePipelines(vk_.device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline),
          "compiling a shader");
    return {vk_.device, pipeline, vk_.vkDestroyPipeline};
}

}  // namespace patchloom::gpu
