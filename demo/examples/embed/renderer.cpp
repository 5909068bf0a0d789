#include "renderer.hpp"

namespace {

using Access = vk::AccessFlagBits;
using Layout = vk::ImageLayout;
using Stage = vk::PipelineStageFlagBits;

constexpr vk::Format colour_format = vk::Format::eR8G8B8A8Srgb;
constexpr vk::Format depth_format = vk::Format::eD16Unorm;
constexpr vk::DeviceSize picture_bytes = 4ULL * Renderer::size.width * Renderer::size.height;

const std::vector<std::uint32_t> vertex_code{
#include "material.vert.inc"
};
const std::vector<std::uint32_t> fragment_code{
#include "material.frag.inc"
};

}  // namespace

Renderer::Renderer() {
    const vk::ApplicationInfo application{.apiVersion = VK_API_VERSION_1_2};
    instance = vk::createInstanceUnique({.pApplicationInfo = &application});
    constexpr auto both = vk::QueueFlagBits::eGraphics | vk::QueueFlagBits::eCompute;
    for (const vk::PhysicalDevice candidate : instance->enumeratePhysicalDevices()) {
        const auto families = candidate.getQueueFamilyProperties();
        for (queue_family_ = 0; queue_family_ < families.size(); ++queue_family_) {
            if ((families[queue_family_].queueFlags & both) == both) {
                physical = candidate;
                return;
            }
        }
    }
    throw std::runtime_error("no Vulkan device can draw");
}

void Renderer::open_device(const VkPhysicalDeviceFeatures& features, const void* more_features) {
    const float priority = 1;
    const vk::DeviceQueueCreateInfo queue{
        .queueFamilyIndex = queue_family_, .queueCount = 1, .pQueuePriorities = &priority};
    vk::PhysicalDeviceFeatures enabled;
    enabled = features;
    device = physical.createDeviceUnique({.pNext = more_features,
                                          .queueCreateInfoCount = 1,
                                          .pQueueCreateInfos = &queue,
                                          .pEnabledFeatures = &enabled});
    pool_ = device->createCommandPoolUnique(
        {.flags = vk::CommandPoolCreateFlagBits::eResetCommandBuffer,
         .queueFamilyIndex = queue_family_});
    commands_ = device->allocateCommandBuffers(
        {.commandPool = *pool_, .commandBufferCount = frames_in_flight});
    for (vk::UniqueFence& fence : finished_) {
        fence = device->createFenceUnique({.flags = vk::FenceCreateFlagBits::eSignaled});
    }
    make_target();
    make_pipeline();
}

vk::UniqueDeviceMemory Renderer::allocate(const vk::MemoryRequirements& needs,
                                          vk::MemoryPropertyFlags flags) {
    const auto types = physical.getMemoryProperties().memoryTypes;
    std::uint32_t type = 0;
    while ((needs.memoryTypeBits >> type & 1) == 0 ||
           (types.at(type).propertyFlags & flags) != flags) {
        ++type;
    }
    return device->allocateMemoryUnique({.allocationSize = needs.size, .memoryTypeIndex = type});
}

Renderer::Attachment Renderer::make_attachment(vk::Format format, vk::ImageUsageFlags usage,
                                               vk::ImageAspectFlags aspect) {
    Attachment made;
    made.image = device->createImageUnique({.imageType = vk::ImageType::e2D,
                                            .format = format,
                                            .extent = {size.width, size.height, 1},
                                            .mipLevels = 1,
                                            .arrayLayers = 1,
                                            .usage = usage});
    made.memory = allocate(device->getImageMemoryRequirements(*made.image),
                           vk::MemoryPropertyFlagBits::eDeviceLocal);
    device->bindImageMemory(*made.image, *made.memory, 0);
    made.view = device->createImageViewUnique({.image = *made.image,
                                               .viewType = vk::ImageViewType::e2D,
                                               .format = format,
                                               .subresourceRange = {aspect, 0, 1, 0, 1}});
    return made;
}

void Renderer::make_target() {
    using Usage = vk::ImageUsageFlagBits;
    colour_ = make_attachment(colour_format, Usage::eColorAttachment | Usage::eTransferSrc,
                              vk::ImageAspectFlagBits::eColor);
    depth_ = make_attachment(depth_format, Usage::eDepthStencilAttachment,
                             vk::ImageAspectFlagBits::eDepth);
    pixels_ = device->createBufferUnique(
        {.size = picture_bytes, .usage = vk::BufferUsageFlagBits::eTransferDst});
    pixel_memory_ = allocate(
        device->getBufferMemoryRequirements(*pixels_),
        vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent);
    device->bindBufferMemory(*pixels_, *pixel_memory_, 0);

    const vk::AttachmentReference colour{0, Layout::eColorAttachmentOptimal};
    const vk::AttachmentReference depth{1, Layout::eDepthStencilAttachmentOptimal};
    const std::array<vk::AttachmentDescription, 2> attachments{
        {{.format = colour_format,
          .loadOp = vk::AttachmentLoadOp::eClear,
          .finalLayout = Layout::eTransferSrcOptimal},
         {.format = depth_format,
          .loadOp = vk::AttachmentLoadOp::eClear,
          .stencilLoadOp = vk::AttachmentLoadOp::eDontCare,
          .finalLayout = depth.layout}}};
    const vk::SubpassDescription subpass{
        .colorAttachmentCount = 1, .pColorAttachments = &colour, .pDepthStencilAttachment = &depth};
    constexpr auto drawing =
        Stage::eColorAttachmentOutput | Stage::eEarlyFragmentTests | Stage::eLateFragmentTests;
    constexpr auto drawn = Access::eColorAttachmentWrite | Access::eDepthStencilAttachmentWrite;
    const std::array<vk::SubpassDependency, 2> order{
        {{VK_SUBPASS_EXTERNAL, 0, drawing | Stage::eTransfer, drawing, drawn, drawn},
         {0, VK_SUBPASS_EXTERNAL, drawing, Stage::eTransfer, drawn, Access::eTransferRead}}};
    render_pass_ = device->createRenderPassUnique({.attachmentCount = 2,
                                                   .pAttachments = attachments.data(),
                                                   .subpassCount = 1,
                                                   .pSubpasses = &subpass,
                                                   .dependencyCount = 2,
                                                   .pDependencies = order.data()});
    const std::array views{*colour_.view, *depth_.view};
    framebuffer_ = device->createFramebufferUnique({.renderPass = *render_pass_,
                                                    .attachmentCount = 2,
                                                    .pAttachments = views.data(),
                                                    .width = size.width,
                                                    .height = size.height,
                                                    .layers = 1});
}

void Renderer::make_pipeline() {
    const vk::PushConstantRange camera{vk::ShaderStageFlagBits::eVertex, 0, sizeof(glm::mat4)};
    layout_ = device->createPipelineLayoutUnique(
        {.pushConstantRangeCount = 1, .pPushConstantRanges = &camera});
    const auto load = [&](const std::vector<std::uint32_t>& code) {
        return device->createShaderModuleUnique(
            {.codeSize = 4 * code.size(), .pCode = code.data()});
    };
    const std::array modules{load(vertex_code), load(fragment_code)};
    const std::array<vk::PipelineShaderStageCreateInfo, 2> stages{
        {{.stage = vk::ShaderStageFlagBits::eVertex, .module = *modules[0], .pName = "main"},
         {.stage = vk::ShaderStageFlagBits::eFragment, .module = *modules[1], .pName = "main"}}};

    // Position, normal and (u,v), as patchloom/gpu/output.hpp lays them out.
    const std::array<vk::VertexInputBindingDescription, 3> bindings{{{0, 12}, {1, 12}, {2, 8}}};
    const std::array<vk::VertexInputAttributeDescription, 3> attributes{
        {{0, 0, vk::Format::eR32G32B32Sfloat},
         {1, 1, vk::Format::eR32G32B32Sfloat},
         {2, 2, vk::Format::eR32G32Sfloat}}};
    const vk::PipelineVertexInputStateCreateInfo input{
        .vertexBindingDescriptionCount = 3,
        .pVertexBindingDescriptions = bindings.data(),
        .vertexAttributeDescriptionCount = 3,
        .pVertexAttributeDescriptions = attributes.data()};
    const vk::PipelineInputAssemblyStateCreateInfo triangles{
        .topology = vk::PrimitiveTopology::eTriangleList};
    const vk::PipelineRasterizationStateCreateInfo raster{
        .cullMode = vk::CullModeFlagBits::eBack,
        .frontFace = vk::FrontFace::eCounterClockwise,
        .lineWidth = 1};

    const vk::Viewport viewport{0, 0, size.width, size.height, 0, 1};
    const vk::Rect2D scissor{{0, 0}, size};
    const vk::PipelineViewportStateCreateInfo view{
        .viewportCount = 1, .pViewports = &viewport, .scissorCount = 1, .pScissors = &scissor};
    const vk::PipelineMultisampleStateCreateInfo one_sample{};
    const vk::PipelineDepthStencilStateCreateInfo depth{.depthTestEnable = VK_TRUE,
                                                        .depthWriteEnable = VK_TRUE,
                                                        .depthCompareOp = vk::CompareOp::eLess};
    const vk::PipelineColorBlendAttachmentState opaque{.colorWriteMask =
                                                           vk::ColorComponentFlags(15)};
    const vk::PipelineColorBlendStateCreateInfo blend{.attachmentCount = 1,
                                                      .pAttachments = &opaque};
    const vk::GraphicsPipelineCreateInfo info{.stageCount = 2,
                                              .pStages = stages.data(),
                                              .pVertexInputState = &input,
                                              .pInputAssemblyState = &triangles,
                                              .pViewportState = &view,
                                              .pRasterizationState = &raster,
                                              .pMultisampleState = &one_sample,
                                              .pDepthStencilState = &depth,
                                              .pColorBlendState = &blend,
                                              .layout = *layout_,
                                              .renderPass = *render_pass_};
    pipeline_ = device->createGraphicsPipelineUnique({}, info).value;
}

vk::CommandBuffer Renderer::begin_frame() {
    static_cast<void>(device->waitForFences(*finished_[frame_], VK_TRUE, ~0ULL));
    device->resetFences(*finished_[frame_]);
    commands_[frame_].begin(vk::CommandBufferBeginInfo{});
    return commands_[frame_];
}

void Renderer::begin_drawing(vk::CommandBuffer commands, const glm::mat4& view_projection) const {
    const std::array<vk::ClearValue, 2> clear{
        {{.color = {std::array{0.015F, 0.02F, 0.03F, 1.0F}}}, {.depthStencil = {1, 0}}}};
    commands.beginRenderPass({.renderPass = *render_pass_,
                              .framebuffer = *framebuffer_,
                              .renderArea = {{0, 0}, size},
                              .clearValueCount = 2,
                              .pClearValues = clear.data()},
                             vk::SubpassContents::eInline);
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    commands.pushConstants(*layout_, vk::ShaderStageFlagBits::eVertex, 0, sizeof(view_projection),
                           &view_projection);
}

void Renderer::end_frame(vk::CommandBuffer commands) {
    commands.endRenderPass();
    commands.copyImageToBuffer(
        *colour_.image, Layout::eTransferSrcOptimal, *pixels_,
        vk::BufferImageCopy{.imageSubresource = {vk::ImageAspectFlagBits::eColor, 0, 0, 1},
                            .imageExtent = {size.width, size.height, 1}});
    const vk::MemoryBarrier copied{.srcAccessMask = Access::eTransferWrite,
                                   .dstAccessMask = Access::eHostRead | Access::eTransferWrite};
    commands.pipelineBarrier(Stage::eTransfer, Stage::eHost | Stage::eTransfer, {}, copied, {}, {});
    commands.end();
    device->getQueue(queue_family_, 0)
        .submit(vk::SubmitInfo{.commandBufferCount = 1, .pCommandBuffers = &commands},
                *finished_[frame_]);
    frame_ = (frame_ + 1) % frames_in_flight;
}

std::span<const std::uint8_t> Renderer::finish() {
    device->waitIdle();
    return {static_cast<const std::uint8_t*>(device->mapMemory(*pixel_memory_, 0, picture_bytes)),
            picture_bytes};
}
