#include "gpu/engine.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/descriptors.hpp"

namespace patchloom::gpu {
namespace {

constexpr std::uint32_t most_frames_in_flight = 64;

template <class T>
T lowered(T limit, T wish) {
    return wish > 0 ? std::min(limit, wish) : limit;
}

Capabilities capabilities_of(const InstanceApi& instance, const Context& context,
                             const Support& support, const TessellatorOptions& options) {
    // It sizes its scratch buffers for so many, since it cannot see an indirect draw's count.
    constexpr std::uint32_t moltenvk_patches = 131'072;
    VkPhysicalDeviceDriverProperties driver{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 chain{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                      .pNext = &driver};
    instance.vkGetPhysicalDeviceProperties2(context.physical_device, &chain);
    VkPhysicalDeviceProperties properties{};
    instance.vkGetPhysicalDeviceProperties(context.physical_device, &properties);
    const VkPhysicalDeviceLimits& limits = properties.limits;
    return {
        .device_binding_bytes = support.max_binding_bytes,
        .max_binding_bytes = lowered(support.max_binding_bytes, options.max_batch_bytes),
        .max_groups = lowered(std::min(limits.maxComputeWorkGroupCount[0], ~0U / group_size / 2),
                              options.max_dispatch_groups),
        .software_shape =
            properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU && !options.force_hardware_shape,
        .may_map_device_memory = !options.force_staging,
        .scalar_layout = context.scalar_block_layout,
        .tessellation_shader = context.tessellation_shader,
        .mesh_shader = context.mesh_shader,
        .ray_query = context.ray_query,
        .multi_draw = context.multi_draw_indirect,
        .nanoseconds_per_tick = support.timestamps ? limits.timestampPeriod : 0,
        .max_tessellated_patches =
            driver.driverID == VK_DRIVER_ID_MOLTENVK ? moltenvk_patches : ~0U};
}

}  // namespace

Engine::Engine(const Context& context, const TessellatorOptions& options)
    : allocator_(context.allocator),
      pipeline_cache_(context.pipeline_cache),
      graveyard_(options.frames_in_flight) {
    const Support support = value_or_fail(
        query_support(context.get_instance_proc_addr, context.instance, context.physical_device));
    if (context.device == VK_NULL_HANDLE) {
        fail(ErrorCode::invalid_argument, "the device of the Vulkan context must be set");
    }
    if (options.frames_in_flight > most_frames_in_flight) {
        fail(ErrorCode::invalid_argument, "frames in flight run up to {}", most_frames_in_flight);
    }
    const InstanceApi instance(context.get_instance_proc_addr, context.instance);
    vk_ = DeviceApi(instance, context.device);
    capabilities_ = capabilities_of(instance, context, support, options);
    if (allocator_ == nullptr) {
        VkPhysicalDeviceMemoryProperties types{};
        instance.vkGetPhysicalDeviceMemoryProperties(context.physical_device, &types);
        own_allocator_ = std::make_unique<BlockAllocator>(vk_, types, context.ray_query);
        allocator_ = own_allocator_.get();
    }
    set_layout_ = storage_layout(vk_, binding_count, VK_SHADER_STAGE_COMPUTE_BIT);
    pipeline_layout_ = make_layout(set_layout());
    image_layout_ = sampled_image_layout(vk_);
    layout_with_image_ = make_layout(set_layout(), image_layout());
}

Allocation Engine::create_buffer(const VkBufferCreateInfo& info, Memory memory) const {
    Allocation made;
    check(allocator_->create_buffer(info, memory, made), "allocating a buffer");
    buffer_bytes_ += info.size;
    return made;
}

void Engine::destroy_buffer(const Allocation& allocation, VkDeviceSize size) const noexcept {
    allocator_->destroy_buffer(allocation);
    buffer_bytes_ -= size;
}

VkDeviceSize Engine::device_bytes() const {
    return own_allocator_ ? own_allocator_->bytes() : buffer_bytes_.load();
}

Owned<VkPipelineLayout> Engine::make_layout(VkDescriptorSetLayout first,
                                            VkDescriptorSetLayout second) const {
    const std::array sets{first, second};
    const VkPushConstantRange constants{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(std::uint32_t)};
    const VkPipelineLayoutCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                          .setLayoutCount = second == VK_NULL_HANDLE ? 1U : 2U,
                                          .pSetLayouts = sets.data(),
                                          .pushConstantRangeCount = 1,
                                          .pPushConstantRanges = &constants};
    return vk_.make(vk_.vkCreatePipelineLayout, vk_.vkDestroyPipelineLayout, info,
                    "creating a pipeline layout");
}

VkPipeline Engine::pipeline(Kernel kernel, Variant variant) {
    const std::scoped_lock lock(pipelines_mutex_);
    Owned<VkPipeline>& pipeline = pipelines_[{kernel, variant}];
    if (pipeline.get() == VK_NULL_HANDLE) {
        const bool reads_image =
            kernel == Kernel::pyramid_base || kernel == Kernel::pyramid_base_multisampled;
        pipeline = compile(spirv_of(kernel, variant, capabilities_.scalar_layout), variant,
                           reads_image ? layout_with_image() : pipeline_layout());
    }
    return pipeline.get();
}

Owned<VkPipeline> Engine::compile(Spirv code, Variant variant, VkPipelineLayout layout) const {
    const Shader shader(vk_, code, variant, capabilities_.software_shape);
    const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                           .stage = shader.stage(VK_SHADER_STAGE_COMPUTE_BIT),
                                           .layout = layout};
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vk_.vkCreateComputePipelines(vk_.device, pipeline_cache_, 1, &info, nullptr, &pipeline),
          "compiling a shader");
    return {vk_.device, pipeline, vk_.vkDestroyPipeline};
}

}  // namespace patchloom::gpu
