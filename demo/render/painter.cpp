#include "render/painter.hpp"

#include <array>

#include "patchloom_render_spirv.hpp"

namespace patchloom::demo {
namespace {

struct Style {
    std::span<const std::uint32_t> vertex_shader;
    std::span<const std::uint32_t> fragment_shader;
    std::uint32_t vertex_arrays = 2;  ///< Positions, then normals.
    vk::PolygonMode mode = vk::PolygonMode::eFill;
    bool under_wires = false;
};

struct PipelineMaker {
    [[nodiscard]] vk::UniquePipeline make(const Style& style) const;

    const Vulkan& vulkan;
    vk::PipelineLayout layout;
    vk::RenderPass render_pass;
    vk::SampleCountFlagBits samples;
};

vk::UniquePipeline PipelineMaker::make(const Style& style) const {
    const vk::UniqueShaderModule vertex = vulkan.shader(style.vertex_shader);
    const vk::UniqueShaderModule fragment = vulkan.shader(style.fragment_shader);
    const std::array<vk::PipelineShaderStageCreateInfo, 2> stages{
        {{.stage = vk::ShaderStageFlagBits::eVertex, .module = *vertex, .pName = "main"},
         {.stage = vk::ShaderStageFlagBits::eFragment, .module = *fragment, .pName = "main"}}};

    const std::array<vk::VertexInputBindingDescription, 2> bindings{
        {{0, sizeof(glm::vec3)}, {1, sizeof(glm::vec3)}}};
    const std::array<vk::VertexInputAttributeDescription, 2> attributes{
        {{0, 0, vk::Format::eR32G32B32Sfloat}, {1, 1, vk::Format::eR32G32B32Sfloat}}};
    const vk::PipelineVertexInputStateCreateInfo input{
        .vertexBindingDescriptionCount = style.vertex_arrays,
        .pVertexBindingDescriptions = bindings.data(),
        .vertexAttributeDescriptionCount = style.vertex_arrays,
        .pVertexAttributeDescriptions = attributes.data()};
    const vk::PipelineInputAssemblyStateCreateInfo assembly{
        .topology = vk::PrimitiveTopology::eTriangleList};
    const vk::PipelineViewportStateCreateInfo viewport{.viewportCount = 1, .scissorCount = 1};
    const vk::PipelineRasterizationStateCreateInfo raster{
        .polygonMode = style.mode,
        .frontFace = vk::FrontFace::eCounterClockwise,
        .depthBiasEnable = style.under_wires ? VK_TRUE : VK_FALSE,
        .depthBiasConstantFactor = 16,
        .depthBiasSlopeFactor = 1.5F,
        .lineWidth = 1};
    const vk::PipelineMultisampleStateCreateInfo multisample{.rasterizationSamples = samples};
    const vk::PipelineDepthStencilStateCreateInfo depth{
        .depthTestEnable = VK_TRUE,
        .depthWriteEnable = VK_TRUE,
        .depthCompareOp = vk::CompareOp::eLessOrEqual};
    using Channel = vk::ColorComponentFlagBits;
    const vk::PipelineColorBlendAttachmentState opaque{.colorWriteMask = Channel::eR | Channel::eG |
                                                                         Channel::eB | Channel::eA};
    const vk::PipelineColorBlendStateCreateInfo blend{.attachmentCount = 1,
                                                      .pAttachments = &opaque};
    const std::array changing{vk::DynamicState::eViewport, vk::DynamicState::eScissor};
    const vk::PipelineDynamicStateCreateInfo dynamic{.dynamicStateCount = changing.size(),
                                                     .pDynamicStates = changing.data()};

    const vk::GraphicsPipelineCreateInfo info{.stageCount = stages.size(),
                                              .pStages = stages.data(),
                                              .pVertexInputState = &input,
                                              .pInputAssemblyState = &assembly,
                                              .pViewportState = &viewport,
                                              .pRasterizationState = &raster,
                                              .pMultisampleState = &multisample,
                                              .pDepthStencilState = &depth,
                                              .pColorBlendState = &blend,
                                              .pDynamicState = &dynamic,
                                              .layout = layout,
                                              .renderPass = render_pass};
    return vulkan.device.createGraphicsPipelineUnique({}, info).value;
}

}  // namespace

Painter::Painter(const Vulkan& vulkan, vk::RenderPass render_pass, vk::SampleCountFlagBits samples,
                 bool wireframe) {
    const vk::PushConstantRange camera{vk::ShaderStageFlagBits::eVertex, 0, sizeof(Camera)};
    layout_ = vulkan.device.createPipelineLayoutUnique(
        {.pushConstantRangeCount = 1, .pPushConstantRanges = &camera});
    const PipelineMaker maker{vulkan, *layout_, render_pass, samples};
    backdrop_ = maker.make({.vertex_shader = spirv::backdrop_vert,
                            .fragment_shader = spirv::backdrop_frag,
                            .vertex_arrays = 0});
    shaded_ = maker.make({.vertex_shader = spirv::surface_vert,
                          .fragment_shader = spirv::surface_frag,
                          .under_wires = wireframe});
    if (wireframe) {
        wire_ = maker.make({.vertex_shader = spirv::surface_vert,
                            .fragment_shader = spirv::wire_frag,
                            .mode = vk::PolygonMode::eLine});
    }
}

void Painter::draw(vk::CommandBuffer commands, const gpu::Surface& surface,
                   const Camera& camera) const {
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *backdrop_);
    commands.draw(3, 1, 0, 0);
    commands.pushConstants(*layout_, vk::ShaderStageFlagBits::eVertex, 0, sizeof(camera), &camera);
    for (const vk::Pipeline pipeline : {*shaded_, *wire_}) {
        if (pipeline) {
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
            surface.draw(commands);
        }
    }
}

}  // namespace patchloom::demo
