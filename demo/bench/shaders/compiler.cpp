#include "bench/shaders/compiler.hpp"

#include "gpu/descriptors.hpp"
#include "gpu/extensions.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

constexpr auto with_statistics = vk::PipelineCreateFlagBits::eCaptureStatisticsKHR;

vk::UniqueDevice open_for_statistics(const Vulkan& vulkan, const gpu::Context& context) {
    gpu::ExtensionFeatures extended;
    extended.mesh.taskShader = extended.mesh.meshShader = VK_TRUE;
    std::vector<const char*> extensions{VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME};
    if (context.mesh_shader) {
        extensions.push_back(gpu::mesh_extension);
    }
    vk::PhysicalDeviceVulkan12Features newer{.pNext = extended.chain(context.mesh_shader, false),
                                             .scalarBlockLayout = context.scalar_block_layout};
    const vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics{
        .pNext = &newer, .pipelineExecutableInfo = VK_TRUE};
    const vk::PhysicalDeviceFeatures features{.tessellationShader = context.tessellation_shader};
    const float priority = 1;
    const vk::DeviceQueueCreateInfo queue{.queueCount = 1, .pQueuePriorities = &priority};
    try {
        return vulkan.physical.createDeviceUnique(
            {.pNext = &statistics,
             .queueCreateInfoCount = 1,
             .pQueueCreateInfos = &queue,
             .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
             .ppEnabledExtensionNames = extensions.data(),
             .pEnabledFeatures = &features});
    } catch (const vk::ExtensionNotPresentError&) {
        throw Stopped({ErrorCode::no_device,
                       "the device lacks VK_KHR_pipeline_executable_properties; "
                       "'./run.sh bench shaders' chooses a compiler that has it"});
    }
}

}  // namespace

ShaderCompiler::ShaderCompiler(const gpu::Device& device)
    : vulkan_(device.context()), device_(open_for_statistics(vulkan_, device.context())) {
    gpu::Context context = device.context();
    vulkan_.device = context.device = *device_;
    context.ray_query = false;
    // With no kernel driver under it, RADV does not offer mesh shaders, but still compiles them.
    context.mesh_shader |= device.info().name.starts_with("Null hardware");
    engine_ = std::make_unique<gpu::Engine>(context, gpu::TessellatorOptions{});
    every_buffer_ = gpu::storage_layout(engine_->vk(), gpu::glsl::structure_binding,
                                        VK_SHADER_STAGE_COMPUTE_BIT);
    layout_ = engine_->make_layout(every_buffer_.get(), engine_->image_layout());
}

ShaderCost ShaderCompiler::cost_of(gpu::Spirv code, const gpu::Variant& variant) const {
    const gpu::Shader shader(engine_->vk(), code, variant, false);
    vk::ComputePipelineCreateInfo info{.flags = with_statistics, .layout = layout_.get()};
    info.stage = shader.stage(VK_SHADER_STAGE_COMPUTE_BIT);
    return costs_of(*device_->createComputePipelineUnique({}, info).value).at(0);
}

std::vector<ShaderCost> ShaderCompiler::cost_of(const DrawingStages& stages,
                                                gpu::Spirv fragment) const {
    // Not a canvas's, since a driver with no hardware can make no image.
    const vk::AttachmentDescription colour{.format = vk::Format::eR8G8B8A8Unorm,
                                           .samples = Canvas::samples,
                                           .finalLayout = vk::ImageLayout::eGeneral};
    const vk::AttachmentReference target{0, vk::ImageLayout::eGeneral};
    const vk::SubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &target};
    const vk::UniqueRenderPass pass = device_->createRenderPassUnique(
        {.attachmentCount = 1, .pAttachments = &colour, .subpassCount = 1, .pSubpasses = &subpass});
    const vk::UniquePipelineLayout layout = make_layout(vulkan_, stages.set_layout, nullptr);
    return costs_of(
        *make_pipeline(vulkan_, *pass, *layout,
                       {.fragment_shader = fragment, .stages = stages, .flags = with_statistics}));
}

std::vector<ShaderCost> ShaderCompiler::costs_of(vk::Pipeline pipeline) const {
    std::vector<ShaderCost> costs;
    for (const auto& executable :
         device_->getPipelineExecutablePropertiesKHR({.pipeline = pipeline})) {
        ShaderCost cost{executable.stages};
        for (const auto& statistic :
             device_->getPipelineExecutableStatisticsKHR({.pipeline = pipeline,
             .executableIndex = static_cast<std::uint32_t>(costs.size())})) {
            for (const auto& [name, figure] : {std::pair("VGPRs", &cost.registers),
                                               {"Scratch size", &cost.scratch_bytes},
                                               {"Subgroups per SIMD", &cost.waves},
                                               {"Instructions", &cost.instructions}}) {
                if (std::string_view(statistic.name.data()) == name) {
                    *figure = statistic.value.u64;
                }
            }
        }
        costs.push_back(cost);
    }
    return costs;
}

}  // namespace patchloom::demo
