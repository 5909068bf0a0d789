#include "render/pipelines.hpp"

#include <array>

namespace patchloom::demo {
namespace {

bool is_blended(Layer layer) {
    return layer == Layer::in_front || layer == Layer::behind || layer == Layer::shade;
}

vk::PipelineColorBlendAttachmentState blending_of(Layer layer) {
    using Channel = vk::ColorComponentFlagBits;
    using Factor = vk::BlendFactor;
    const bool has_colour = layer != Layer::counted && layer != Layer::cap_depth;
    return {.blendEnable = is_blended(layer) ? VK_TRUE : VK_FALSE,
            .srcColorBlendFactor = layer == Layer::shade ? Factor::eZero : Factor::eSrcAlpha,
            .dstColorBlendFactor =
                layer == Layer::shade ? Factor::eSrcColor : Factor::eOneMinusSrcAlpha,
            .dstAlphaBlendFactor = Factor::eOne,
            .colorWriteMask = has_colour ? Channel::eR | Channel::eG | Channel::eB | Channel::eA
                                         : vk::ColorComponentFlags()};
}

vk::PipelineDepthStencilStateCreateInfo depth_and_stencil_of(Layer layer) {
    const bool counts = layer == Layer::counted;
    const bool caps = layer == Layer::cap_colour || layer == Layer::cap_depth;
    const auto face = [&](vk::StencilOp counting) {
        return vk::StencilOpState{
            .passOp = counts ? counting : vk::StencilOp::eKeep,
            .compareOp = caps ? vk::CompareOp::eNotEqual : vk::CompareOp::eAlways,
            .compareMask = 255,
            .writeMask = counts ? 255U : 0U};
    };
    return {.depthTestEnable = counts || layer == Layer::shade ? VK_FALSE : VK_TRUE,
            .depthWriteEnable = counts || is_blended(layer) ? VK_FALSE : VK_TRUE,
            .depthCompareOp = layer == Layer::behind      ? vk::CompareOp::eGreater
                              : layer == Layer::cap_depth ? vk::CompareOp::eAlways
                                                          : vk::CompareOp::eLessOrEqual,
            .stencilTestEnable = counts || caps ? VK_TRUE : VK_FALSE,
            .front = face(vk::StencilOp::eDecrementAndWrap),
            .back = face(vk::StencilOp::eIncrementAndWrap)};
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
    push_in_place_of_camera(commands, layout, camera);
}

vk::UniquePipeline make_pipeline(const Vulkan& vulkan, vk::RenderPass render_pass,
                                 vk::PipelineLayout layout, const Style& style) {
    constexpr std::array<vk::SpecializationMapEntry, 4> entries{
        {{0, 0, 4}, {1, 4, 4}, {2, 8, 4}, {3, 12, 4}}};
    const glm::ivec4 values(style.constant, style.more_constants);
    const vk::SpecializationInfo constant{entries.size(), entries.data(), sizeof(values), &values};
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
        .cullMode = style.layer == Layer::cap_colour ? vk::CullModeFlagBits::eFront
                                                     : vk::CullModeFlagBits::eNone,
        .frontFace =
            style.is_mirrored ? vk::FrontFace::eClockwise : vk::FrontFace::eCounterClockwise,
        .depthBiasEnable = style.layer == Layer::under_wires ? VK_TRUE : VK_FALSE,
        .depthBiasConstantFactor = 16,
        .depthBiasSlopeFactor = 1.5F,
        .lineWidth = 1};
    const vk::PipelineMultisampleStateCreateInfo multisample{.rasterizationSamples =
                                                                 Canvas::samples};
    const vk::PipelineDepthStencilStateCreateInfo depth = depth_and_stencil_of(style.layer);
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
