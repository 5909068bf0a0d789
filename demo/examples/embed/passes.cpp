// The renderer's render passes and pipelines. Depth is attachment 0, and the shadow pass has no
// other.
#include "renderer.hpp"

namespace {

const std::vector<std::uint32_t> vertex_code{
#include "material.vert.inc"
};
const std::vector<std::uint32_t> fragment_code{
#include "material.frag.inc"
};

}  // namespace

vk::UniqueRenderPass Renderer::make_render_pass(Pass pass) const {
    using Access = vk::AccessFlagBits;
    using Layout = vk::ImageLayout;
    using Stage = vk::PipelineStageFlagBits;
    const auto attachment = [&](vk::Format format, Layout between) {
        const bool goes_on = pass == Pass::second;
        return vk::AttachmentDescription{
            .format = format,
            .loadOp = goes_on ? vk::AttachmentLoadOp::eLoad : vk::AttachmentLoadOp::eClear,
            .stencilLoadOp = vk::AttachmentLoadOp::eDontCare,
            .initialLayout = goes_on ? between : Layout::eUndefined,
            .finalLayout = between};
    };
    const std::array attachments{attachment(depth_format, Layout::eDepthStencilReadOnlyOptimal),
                                 attachment(colour_format, Layout::eTransferSrcOptimal),
                                 attachment(id_format, Layout::eTransferSrcOptimal)};
    const std::uint32_t colour_count = pass == Pass::shadow ? 0 : 2;
    const vk::AttachmentReference depth{0, Layout::eDepthStencilAttachmentOptimal};
    const std::array<vk::AttachmentReference, 2> colours{
        {{1, Layout::eColorAttachmentOptimal}, {2, Layout::eColorAttachmentOptimal}}};
    const vk::SubpassDescription subpass{.colorAttachmentCount = colour_count,
                                         .pColorAttachments = colours.data(),
                                         .pDepthStencilAttachment = &depth};

    // The compute stage is Patchloom's, which reads the depth between the passes.
    constexpr auto reading = Stage::eTransfer | Stage::eFragmentShader | Stage::eComputeShader;
    constexpr auto drawing =
        Stage::eColorAttachmentOutput | Stage::eEarlyFragmentTests | Stage::eLateFragmentTests;
    constexpr auto drawn = Access::eColorAttachmentWrite | Access::eDepthStencilAttachmentWrite;
    constexpr auto loaded = Access::eColorAttachmentRead | Access::eDepthStencilAttachmentRead;
    const std::array<vk::SubpassDependency, 2> order{
        {{VK_SUBPASS_EXTERNAL, 0, drawing | reading, drawing, drawn, drawn | loaded},
         {0, VK_SUBPASS_EXTERNAL, drawing, reading, drawn,
          Access::eTransferRead | Access::eShaderRead}}};
    return device->createRenderPassUnique({.attachmentCount = 1 + colour_count,
                                           .pAttachments = attachments.data(),
                                           .subpassCount = 1,
                                           .pSubpasses = &subpass,
                                           .dependencyCount = 2,
                                           .pDependencies = order.data()});
}

vk::UniquePipeline Renderer::make_pipeline(Pass pass,
                                           const VkPipelineVertexInputStateCreateInfo& input,
                                           std::span<const std::uint32_t> fragment) const {
    const bool is_shadow = pass == Pass::shadow;
    const auto load = [&](std::span<const std::uint32_t> code) {
        return device->createShaderModuleUnique(
            {.codeSize = 4 * code.size(), .pCode = code.data()});
    };
    const std::array modules{load(vertex_code), load(fragment.empty() ? fragment_code : fragment)};
    const std::array<vk::PipelineShaderStageCreateInfo, 2> stages{
        {{.stage = vk::ShaderStageFlagBits::eVertex, .module = *modules[0], .pName = "main"},
         {.stage = vk::ShaderStageFlagBits::eFragment, .module = *modules[1], .pName = "main"}}};
    vk::PipelineVertexInputStateCreateInfo vertices;
    vertices = input;
    const vk::PipelineInputAssemblyStateCreateInfo triangles{
        .topology = vk::PrimitiveTopology::eTriangleList};
    const vk::PipelineRasterizationStateCreateInfo raster{
        .cullMode = vk::CullModeFlagBits::eBack,
        .frontFace = vk::FrontFace::eCounterClockwise,
        .lineWidth = 1};

    const vk::Rect2D scissor{{0, 0}, is_shadow ? shadow_size : size};
    const vk::Viewport viewport = viewport_of(scissor.extent);
    const vk::PipelineViewportStateCreateInfo view{
        .viewportCount = 1, .pViewports = &viewport, .scissorCount = 1, .pScissors = &scissor};
    const vk::PipelineMultisampleStateCreateInfo one_sample{};
    const vk::PipelineDepthStencilStateCreateInfo depth{.depthTestEnable = VK_TRUE,
                                                        .depthWriteEnable = VK_TRUE,
                                                        .depthCompareOp = vk::CompareOp::eLess};
    const vk::PipelineColorBlendAttachmentState opaque{.colorWriteMask =
                                                           vk::ColorComponentFlags(15)};
    const std::array both{opaque, opaque};
    const vk::PipelineColorBlendStateCreateInfo blend{.attachmentCount = is_shadow ? 0U : 2U,
                                                      .pAttachments = both.data()};
    const vk::GraphicsPipelineCreateInfo info{
        .stageCount = is_shadow ? 1U : 2U,
        .pStages = stages.data(),
        .pVertexInputState = &vertices,
        .pInputAssemblyState = &triangles,
        .pViewportState = &view,
        .pRasterizationState = &raster,
        .pMultisampleState = &one_sample,
        .pDepthStencilState = &depth,
        .pColorBlendState = &blend,
        .layout = *layout_,
        .renderPass = *render_passes_[static_cast<std::size_t>(pass)]};
    return device->createGraphicsPipelineUnique({}, info).value;
}

void Renderer::make_pipelines(const VkPipelineVertexInputStateCreateInfo& input,
                              std::span<const std::uint32_t> fragment,
                              vk::DescriptorSetLayout second_set) {
    const vk::PushConstantRange cameras{vk::ShaderStageFlagBits::eVertex, 0, sizeof(Cameras)};
    const std::array sets{*set_layout_, second_set};
    layout_ = device->createPipelineLayoutUnique({.setLayoutCount = second_set ? 2U : 1U,
                                                  .pSetLayouts = sets.data(),
                                                  .pushConstantRangeCount = 1,
                                                  .pPushConstantRanges = &cameras});
    shadow_pipeline_ = make_pipeline(Pass::shadow, input, {});
    pipeline_ = make_pipeline(Pass::first, input, fragment);
}

void Renderer::begin_pass(vk::CommandBuffer commands, Pass pass, const Cameras& cameras,
                          vk::DescriptorSet second_set) const {
    const bool is_shadow = pass == Pass::shadow;
    std::array<vk::ClearValue, 3> clear{};
    clear[0].depthStencil = vk::ClearDepthStencilValue{1, 0};
    clear[1].color.float32 = std::array{0.25F, 0.35F, 0.5F, 1.0F};
    clear[2].color.uint32 = std::array{~0U, 0U, 0U, 0U};
    commands.beginRenderPass({.renderPass = *render_passes_[static_cast<std::size_t>(pass)],
                              .framebuffer = is_shadow ? *shadow_framebuffer_ : *framebuffer_,
                              .renderArea = {{0, 0}, is_shadow ? shadow_size : size},
                              .clearValueCount = pass == Pass::second ? 0U
                                                 : is_shadow          ? 1U
                                                                      : 3U,
                              .pClearValues = clear.data()},
                             vk::SubpassContents::eInline);
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics,
                          is_shadow ? *shadow_pipeline_ : *pipeline_);
    if (second_set) {
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 1, second_set, {});
    } else if (!is_shadow) {
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, shadow_set_, {});
    }
    commands.pushConstants(*layout_, vk::ShaderStageFlagBits::eVertex, 0, sizeof(cameras),
                           &cameras);
}
