#include "render/painter.hpp"

#include <array>

#include "patchloom_render_spirv.hpp"

namespace patchloom::demo {
namespace {

constexpr auto camera_stages =
    vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment;

struct Style {
    std::span<const std::uint32_t> vertex_shader;
    std::span<const std::uint32_t> fragment_shader;
    std::uint32_t vertex_arrays = 0;                        ///< Positions, then normals.
    std::optional<gpu::TessellationStages> tessellation{};  ///< In place of the vertex shader.
    vk::PolygonMode mode = vk::PolygonMode::eFill;
    bool under_wires = false;
};

struct PipelineMaker {
    [[nodiscard]] vk::UniquePipeline make(const Style& style) const;

    const Vulkan& vulkan;
    vk::PipelineLayout layout;
    vk::RenderPass render_pass;
};

vk::UniquePipeline PipelineMaker::make(const Style& style) const {
    const vk::UniqueShaderModule vertex = vulkan.shader(style.vertex_shader);
    const vk::UniqueShaderModule fragment = vulkan.shader(style.fragment_shader);
    std::vector<vk::PipelineShaderStageCreateInfo> stages{
        {.stage = vk::ShaderStageFlagBits::eVertex, .module = *vertex, .pName = "main"}};
    if (style.tessellation) {
        stages.resize(style.tessellation->stages.size());
        std::copy(style.tessellation->stages.begin(), style.tessellation->stages.end(),
                  stages.begin());
    }
    stages.push_back(
        {.stage = vk::ShaderStageFlagBits::eFragment, .module = *fragment, .pName = "main"});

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
        .topology = style.tessellation ? vk::PrimitiveTopology::ePatchList
                                       : vk::PrimitiveTopology::eTriangleList};
    const vk::PipelineTessellationStateCreateInfo tiles{.patchControlPoints = 1};
    const vk::PipelineViewportStateCreateInfo viewport{.viewportCount = 1, .scissorCount = 1};
    const vk::PipelineRasterizationStateCreateInfo raster{
        .polygonMode = style.mode,
        .frontFace = vk::FrontFace::eCounterClockwise,
        .depthBiasEnable = style.under_wires ? VK_TRUE : VK_FALSE,
        .depthBiasConstantFactor = 16,
        .depthBiasSlopeFactor = 1.5F,
        .lineWidth = 1};
    const vk::PipelineMultisampleStateCreateInfo multisample{.rasterizationSamples =
                                                                 Canvas::samples};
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

    const vk::GraphicsPipelineCreateInfo info{
        .stageCount = static_cast<std::uint32_t>(stages.size()),
        .pStages = stages.data(),
        .pVertexInputState = &input,
        .pInputAssemblyState = &assembly,
        .pTessellationState = style.tessellation ? &tiles : nullptr,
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

Painter::Painter(const Vulkan& vulkan, const Canvas& canvas, const Finish& finish,
                 const std::optional<gpu::TessellationStages>& stages) {
    const vk::PushConstantRange camera{camera_stages, 0, sizeof(Camera)};
    const vk::DescriptorSetLayout patches = stages ? stages->set_layout : VK_NULL_HANDLE;
    layout_ = vulkan.device.createPipelineLayoutUnique({.setLayoutCount = stages ? 1U : 0U,
                                                        .pSetLayouts = &patches,
                                                        .pushConstantRangeCount = 1,
                                                        .pPushConstantRanges = &camera});
    const PipelineMaker maker{vulkan, *layout_, canvas.render_pass()};
    Style style{spirv::surface_vert,    finish.fragment_shader, stages ? 0U : 2U, stages,
                vk::PolygonMode::eFill, finish.wireframe};
    if (finish.fragment_shader.empty()) {
        backdrop_ = maker.make({spirv::backdrop_vert, spirv::backdrop_frag});
        style.fragment_shader = spirv::surface_frag;
    }
    shaded_ = maker.make(style);
    if (finish.wireframe) {
        wire_ = maker.make({style.vertex_shader, spirv::wire_frag, style.vertex_arrays, stages,
                            vk::PolygonMode::eLine});
    }
}

void Painter::draw(vk::CommandBuffer commands, const gpu::Surface& surface,
                   const Camera& camera) const {
    draw_coats(commands, camera, [&] { surface.draw(commands); });
}

void Painter::draw(vk::CommandBuffer commands, const gpu::LiveSurface& surface,
                   const Camera& camera) const {
    draw_coats(commands, camera, [&] { surface.draw(commands, *layout_); });
}

void Painter::draw_coats(vk::CommandBuffer commands, const Camera& camera,
                         const std::function<void()>& draw_surface) const {
    commands.pushConstants(*layout_, camera_stages, 0, sizeof(camera), &camera);
    if (backdrop_) {
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *backdrop_);
        commands.draw(3, 1, 0, 0);
    }
    for (const vk::Pipeline pipeline : {*shaded_, *wire_}) {
        if (pipeline) {
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
            draw_surface();
        }
    }
}

}  // namespace patchloom::demo
