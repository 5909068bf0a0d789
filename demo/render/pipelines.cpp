#include "render/pipelines.hpp"

#include <array>

namespace patchloom::demo {
namespace {

constexpr auto camera_stages =
    vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment;

bool is_blended(Layer layer) {
    return layer == Layer::in_front || layer == Layer::behind;
}

vk::PipelineColorBlendAttachmentState blending_of(Layer layer) {
    using Channel = vk::ColorComponentFlagBits;
    return {.blendEnable = is_blended(layer) ? VK_TRUE : VK_FALSE,
            .srcColorBlendFactor = vk::BlendFactor::eSrcAlpha,
            .dstColorBlendFactor = vk::BlendFactor::eOneMinusSrcAlpha,
            .dstAlphaBlendFactor = vk::BlendFactor::eOne,
            .colorWriteMask = Channel::eR | Channel::eG | Channel::eB | Channel::eA};
}

}  // namespace

vk::UniquePipelineLayout make_layout(const Vulkan& vulkan, vk::DescriptorSetLayout tiles,
                                     vk::DescriptorSetLayout model) {
    const vk::PushConstantRange camera{camera_stages, 0, sizeof(Camera)};
    const std::array sets{tiles ? tiles : model,
                          model};  // A set that is not used still needs a layout.
    return vulkan.device.createPipelineLayoutUnique({.setLayoutCount = model   ? 2U
                                                                       : tiles ? 1U
                                                                               : 0U,
                                                     .pSetLayouts = sets.data(),
                                                     .pushConstantRangeCount = 1,
                                                     .pPushConstantRanges = &camera});
}

void push_camera(vk::CommandBuffer commands, vk::PipelineLayout layout, const Camera& camera) {
    commands.pushConstants(layout, camera_stages, 0, sizeof(camera), &camera);
}

vk::UniquePipeline make_pipeline(const Vulkan& vulkan, vk::RenderPass render_pass,
                                 vk::PipelineLayout layout, const Style& style) {
    const vk::SpecializationMapEntry entry{0, 0, sizeof(style.constant)};
    const vk::SpecializationInfo constant{1, &entry, sizeof(style.constant), &style.constant};
    const vk::UniqueShaderModule vertex =
        style.stages ? vk::UniqueShaderModule() : vulkan.shader(style.vertex_shader);
    const vk::UniqueShaderModule fragment = vulkan.shader(style.fragment_shader);
    std::vector<vk::PipelineShaderStageCreateInfo> stages{
        {.stage = vk::ShaderStageFlagBits::eVertex,
         .module = *vertex,
         .pName = "main",
         .pSpecializationInfo = &constant}};
    if (style.stages) {
        stages.resize(style.stages->stages.size());
        std::copy(style.stages->stages.begin(), style.stages->stages.end(), stages.begin());
    }
    const bool has_tessellator = style.stages && style.stages->has_tessellator();
    stages.push_back({.stage = vk::ShaderStageFlagBits::eFragment,
                      .module = *fragment,
                      .pName = "main",
                      .pSpecializationInfo = &constant});

    vk::PipelineVertexInputStateCreateInfo input;
    if (style.input != nullptr && !style.stages) {
        input = *style.input;
    }
    const vk::PipelineInputAssemblyStateCreateInfo assembly{
        .topology = has_tessellator ? vk::PrimitiveTopology::ePatchList : style.topology};
    const vk::PipelineTessellationStateCreateInfo tiles{.patchControlPoints = 1};
    const vk::PipelineViewportStateCreateInfo viewport{.viewportCount = 1, .scissorCount = 1};
    const vk::PipelineRasterizationStateCreateInfo raster{
        .polygonMode = style.mode,
        .frontFace =
            style.is_mirrored ? vk::FrontFace::eClockwise : vk::FrontFace::eCounterClockwise,
        .depthBiasEnable = style.layer == Layer::under_wires ? VK_TRUE : VK_FALSE,
        .depthBiasConstantFactor = 16,
        .depthBiasSlopeFactor = 1.5F,
        .lineWidth = 1};
    const vk::PipelineMultisampleStateCreateInfo multisample{.rasterizationSamples =
                                                                 Canvas::samples};
    const vk::PipelineDepthStencilStateCreateInfo depth{
        .depthTestEnable = VK_TRUE,
        .depthWriteEnable = is_blended(style.layer) ? VK_FALSE : VK_TRUE,
        .depthCompareOp =
            style.layer == Layer::behind ? vk::CompareOp::eGreater : vk::CompareOp::eLessOrEqual};
    const vk::PipelineColorBlendAttachmentState blending = blending_of(style.layer);
    const vk::PipelineColorBlendStateCreateInfo blend{.attachmentCount = 1,
                                                      .pAttachments = &blending};
    const std::array changing{vk::DynamicState::eViewport, vk::DynamicState::eScissor};
    const vk::PipelineDynamicStateCreateInfo dynamic{.dynamicStateCount = changing.size(),
                                                     .pDynamicStates = changing.data()};

    const vk::GraphicsPipelineCreateInfo info{
        .flags = style.flags,
        .stageCount = static_cast<std::uint32_t>(stages.size()),
        .pStages = stages.data(),
        .pVertexInputState = &input,
        .pInputAssemblyState = &assembly,
        .pTessellationState = has_tessellator ? &tiles : nullptr,
        .pViewportState = &viewport,
        .pRasterizationState = &raster,
        .pMultisampleState = &multisample,
        .pDepthStencilState = &depth,
        .pColorBlendState = &blend,
        .pDynamicState = &dynamic,
        .layout = layout,
        .renderPass = render_pass};
    return vulkan.device.createGraphicsPipelineUnique(vulkan.pipeline_cache, info).value;
}

}  // namespace patchloom::demo
