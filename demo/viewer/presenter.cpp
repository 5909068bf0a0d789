#include "viewer/presenter.hpp"

#include "support/must.hpp"

namespace patchloom::demo {
namespace {

using Step = vk::PipelineStageFlagBits;
using Touch = vk::AccessFlagBits;

constexpr std::uint64_t forever = ~std::uint64_t{0};
constexpr vk::ImageSubresourceRange whole_image{vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1};

vk::SurfaceFormatKHR choose_format(const Graphics& graphics) {
    for (const vk::SurfaceFormatKHR& offered : vk::PhysicalDevice(graphics.context.physical_device)
                                                   .getSurfaceFormatsKHR(*graphics.surface)) {
        if (offered.format == vk::Format::eB8G8R8A8Srgb ||
            offered.format == vk::Format::eR8G8B8A8Srgb) {
            return offered;
        }
    }
    throw Stopped({ErrorCode::no_device, graphics.name + " cannot show sRGB in this window"});
}

}  // namespace

Presenter::Presenter(const Graphics& graphics)
    : graphics_(graphics), device_(*graphics.device), format_(choose_format(graphics)) {
    const vk::AttachmentDescription image{.format = format_.format,
                                          .loadOp = vk::AttachmentLoadOp::eLoad,
                                          .stencilLoadOp = vk::AttachmentLoadOp::eDontCare,
                                          .stencilStoreOp = vk::AttachmentStoreOp::eDontCare,
                                          .initialLayout = vk::ImageLayout::eTransferDstOptimal,
                                          .finalLayout = vk::ImageLayout::ePresentSrcKHR};
    const vk::AttachmentReference use{0, vk::ImageLayout::eColorAttachmentOptimal};
    const vk::SubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &use};
    const vk::SubpassDependency after_copy{
        VK_SUBPASS_EXTERNAL,   0,
        Step::eTransfer,       Step::eColorAttachmentOutput,
        Touch::eTransferWrite, Touch::eColorAttachmentRead | Touch::eColorAttachmentWrite};
    render_pass_ = device_.createRenderPassUnique({.attachmentCount = 1,
                                                   .pAttachments = &image,
                                                   .subpassCount = 1,
                                                   .pSubpasses = &subpass,
                                                   .dependencyCount = 1,
                                                   .pDependencies = &after_copy});
    for (Frame& frame : frames_) {
        frame = {graphics.make_commands(),
                 device_.createFenceUnique({.flags = vk::FenceCreateFlagBits::eSignaled}),
                 device_.createSemaphoreUnique({})};
    }
}

bool Presenter::remake(glm::uvec2 window_pixels) {
    const auto offered = vk::PhysicalDevice(graphics_.context.physical_device)
                             .getSurfaceCapabilitiesKHR(*graphics_.surface);
    extent_ = offered.currentExtent.width != ~0U ? offered.currentExtent
                                                 : vk::Extent2D{window_pixels.x, window_pixels.y};
    if (extent_.width == 0 || extent_.height == 0) {
        return false;
    }
    device_.waitIdle();
    targets_.clear();
    swapchain_ =
        device_.createSwapchainKHRUnique({.surface = *graphics_.surface,
                                          .minImageCount = offered.minImageCount,
                                          .imageFormat = format_.format,
                                          .imageColorSpace = format_.colorSpace,
                                          .imageExtent = extent_,
                                          .imageArrayLayers = 1,
                                          .imageUsage = vk::ImageUsageFlagBits::eColorAttachment |
                                                        vk::ImageUsageFlagBits::eTransferDst,
                                          .preTransform = offered.currentTransform,
                                          .presentMode = vk::PresentModeKHR::eFifo,
                                          .clipped = VK_TRUE,
                                          .oldSwapchain = *swapchain_});
    for (const vk::Image image : device_.getSwapchainImagesKHR(*swapchain_)) {
        Target& target = targets_.emplace_back(
            Target{.image = image, .drawn = device_.createSemaphoreUnique({})});
        target.view = device_.createImageViewUnique({.image = image,
                                                     .viewType = vk::ImageViewType::e2D,
                                                     .format = format_.format,
                                                     .subresourceRange = whole_image});
        target.framebuffer = device_.createFramebufferUnique({.renderPass = *render_pass_,
                                                              .attachmentCount = 1,
                                                              .pAttachments = &*target.view,
                                                              .width = extent_.width,
                                                              .height = extent_.height,
                                                              .layers = 1});
    }
    made_for_ = window_pixels;
    return true;
}

vk::CommandBuffer Presenter::begin(glm::uvec2 window_pixels) {
    if (window_pixels != made_for_ && !remake(window_pixels)) {
        return nullptr;
    }
    const Frame& frame = frames_[frame_];
    static_cast<void>(device_.waitForFences(*frame.finished, VK_TRUE, forever));
    try {
        target_ = device_.acquireNextImageKHR(*swapchain_, forever, *frame.acquired).value;
    } catch (const vk::OutOfDateKHRError&) {
        made_for_ = {};
        return nullptr;
    }
    frame.commands->begin(
        vk::CommandBufferBeginInfo{.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
    return *frame.commands;
}

void Presenter::finish(vk::Image canvas, glm::uvec2 canvas_size,
                       const std::function<void()>& overlay) {
    const Frame& frame = frames_[frame_];
    const Target& target = targets_[target_];
    const vk::CommandBuffer commands = *frame.commands;
    const vk::ImageMemoryBarrier writable{.dstAccessMask = Touch::eTransferWrite,
                                          .newLayout = vk::ImageLayout::eTransferDstOptimal,
                                          .image = target.image,
                                          .subresourceRange = whole_image};
    commands.pipelineBarrier(Step::eTransfer, Step::eTransfer, {}, {}, {}, writable);
    if (canvas) {
        const vk::ImageSubresourceLayers layer{vk::ImageAspectFlagBits::eColor, 0, 0, 1};
        const glm::ivec2 part(canvas_size);
        const glm::ivec2 whole(size());
        const std::array<vk::Offset3D, 2> from{{{0, 0, 0}, {part.x, part.y, 1}}};
        const std::array<vk::Offset3D, 2> to{{{whole.x - part.x, 0, 0}, {whole.x, whole.y, 1}}};
        commands.blitImage(canvas, vk::ImageLayout::eTransferSrcOptimal, target.image,
                           writable.newLayout, vk::ImageBlit{layer, from, layer, to},
                           vk::Filter::eNearest);
    } else {
        commands.clearColorImage(target.image, writable.newLayout, vk::ClearColorValue{},
                                 whole_image);
    }
    commands.beginRenderPass({.renderPass = *render_pass_,
                              .framebuffer = *target.framebuffer,
                              .renderArea = {{0, 0}, extent_}},
                             vk::SubpassContents::eInline);
    overlay();
    commands.endRenderPass();
    commands.end();

    const vk::PipelineStageFlags first_use = Step::eTransfer;
    device_.resetFences(*frame.finished);
    graphics_.queue.submit(vk::SubmitInfo{.waitSemaphoreCount = 1,
                                          .pWaitSemaphores = &*frame.acquired,
                                          .pWaitDstStageMask = &first_use,
                                          .commandBufferCount = 1,
                                          .pCommandBuffers = &commands,
                                          .signalSemaphoreCount = 1,
                                          .pSignalSemaphores = &*target.drawn},
                           *frame.finished);
    frame_ = (frame_ + 1) % frames_in_flight;
    try {
        static_cast<void>(graphics_.queue.presentKHR({.waitSemaphoreCount = 1,
                                                      .pWaitSemaphores = &*target.drawn,
                                                      .swapchainCount = 1,
                                                      .pSwapchains = &*swapchain_,
                                                      .pImageIndices = &target_}));
    } catch (const vk::OutOfDateKHRError&) {
        made_for_ = {};
    }
}

}  // namespace patchloom::demo
