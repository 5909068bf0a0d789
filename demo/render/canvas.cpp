#include "render/canvas.hpp"

#include <array>

namespace patchloom::demo {
namespace {

using Layout = vk::ImageLayout;
using Stage = vk::PipelineStageFlagBits;
using Access = vk::AccessFlagBits;
using Usage = vk::ImageUsageFlagBits;

constexpr vk::Format colour_format = vk::Format::eR8G8B8A8Srgb;
constexpr auto one_sample = vk::SampleCountFlagBits::e1;
constexpr vk::ImageSubresourceLayers colour_layer{vk::ImageAspectFlagBits::eColor, 0, 0, 1};

/// Vulkan guarantees one of each two.
vk::Format depth_format_of(vk::PhysicalDevice device, bool with_stencil) {
    const vk::Format floats = with_stencil ? vk::Format::eD32SfloatS8Uint : vk::Format::eD32Sfloat;
    const bool has_floats =
        static_cast<bool>(device.getFormatProperties(floats).optimalTilingFeatures &
                          vk::FormatFeatureFlagBits::eDepthStencilAttachment);
    return has_floats     ? floats
           : with_stencil ? vk::Format::eD24UnormS8Uint
                          : vk::Format::eX8D24UnormPack32;
}

std::array<vk::Offset3D, 2> corners_of(vk::Extent2D extent) {
    return {{{0, 0, 0}, {static_cast<int>(extent.width), static_cast<int>(extent.height), 1}}};
}

void change_layout(vk::CommandBuffer commands, vk::Image image, Layout from, Layout to) {
    const vk::ImageMemoryBarrier barrier{
        .srcAccessMask = Access::eTransferWrite,
        .dstAccessMask = Access::eTransferRead | Access::eTransferWrite,
        .oldLayout = from,
        .newLayout = to,
        .image = image,
        .subresourceRange = {vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1}};
    commands.pipelineBarrier(Stage::eTransfer, Stage::eTransfer, {}, {}, {}, barrier);
}

}  // namespace

Canvas::Canvas(const Vulkan& vulkan, glm::uvec2 size, std::uint32_t times, bool with_stencil)
    : vulkan_(vulkan),
      size_{size.x, size.y},
      drawn_size_{times * size.x, times * size.y},
      depth_format_(depth_format_of(vulkan.physical, with_stencil)) {
    colour_ = make_image(colour_format, drawn_size_, samples, Usage::eColorAttachment);
    depth_ = make_image(depth_format_, drawn_size_, samples,
                        Usage::eDepthStencilAttachment | Usage::eSampled);
    resolved_ = make_image(colour_format, drawn_size_, one_sample,
                           Usage::eColorAttachment | Usage::eTransferSrc);
    reduced_ = make_image(colour_format, size_, one_sample,
                          Usage::eColorAttachment | Usage::eTransferSrc | Usage::eTransferDst);
    pixels_ = vulkan.buffer(
        vk::DeviceSize{size.x} * size.y * sizeof(Pixel), vk::BufferUsageFlagBits::eTransferDst,
        vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent);

    for (std::size_t i = 0; i < render_passes_.size(); ++i) {
        render_passes_[i] = make_render_pass(static_cast<Pass>(i));
    }
    const std::array views{*colour_.view, with_stencil ? *depth_.with_stencil : *depth_.view,
                           *resolved_.view};
    const auto framebuffer = [&](Pass pass, std::uint32_t count) {
        return vulkan.device.createFramebufferUnique({.renderPass = render_pass(pass),
                                                      .attachmentCount = count,
                                                      .pAttachments = views.data(),
                                                      .width = drawn_size_.width,
                                                      .height = drawn_size_.height,
                                                      .layers = 1});
    };
    framebuffer_ = framebuffer(Pass::only, views.size());
    colour_framebuffer_ = framebuffer(Pass::shade, 1);
}

Canvas::Image Canvas::make_image(vk::Format format, vk::Extent2D extent,
                                 vk::SampleCountFlagBits count, vk::ImageUsageFlags usage) const {
    const vk::Device device = vulkan_.device;
    Image made{.image = device.createImageUnique({.imageType = vk::ImageType::e2D,
                                                  .format = format,
                                                  .extent = {extent.width, extent.height, 1},
                                                  .mipLevels = 1,
                                                  .arrayLayers = 1,
                                                  .samples = count,
                                                  .usage = usage})};
    made.memory = vulkan_.allocate(device.getImageMemoryRequirements(*made.image),
                                   vk::MemoryPropertyFlagBits::eDeviceLocal);
    device.bindImageMemory(*made.image, *made.memory, 0);
    const auto aspect =
        format == colour_format ? vk::ImageAspectFlagBits::eColor : vk::ImageAspectFlagBits::eDepth;
    vk::ImageViewCreateInfo view{.image = *made.image,
                                 .viewType = vk::ImageViewType::e2D,
                                 .format = format,
                                 .subresourceRange = {aspect, 0, 1, 0, 1}};
    made.view = device.createImageViewUnique(view);
    if (format == vk::Format::eD32SfloatS8Uint || format == vk::Format::eD24UnormS8Uint) {
        view.subresourceRange.aspectMask |= vk::ImageAspectFlagBits::eStencil;
        made.with_stencil = device.createImageViewUnique(view);
    }
    return made;
}

vk::UniqueRenderPass Canvas::make_render_pass(Pass pass) const {
    const bool is_first = pass == Pass::only || pass == Pass::first;
    const bool is_last = pass == Pass::only || pass == Pass::last;
    const bool has_depth = pass != Pass::shade;
    const auto multisampled = [&](vk::Format format, Layout between) {
        return vk::AttachmentDescription{
            .format = format,
            .samples = samples,
            .loadOp = is_first ? vk::AttachmentLoadOp::eClear : vk::AttachmentLoadOp::eLoad,
            .storeOp = is_last ? vk::AttachmentStoreOp::eDontCare : vk::AttachmentStoreOp::eStore,
            .stencilLoadOp =
                is_first ? vk::AttachmentLoadOp::eClear : vk::AttachmentLoadOp::eDontCare,
            .stencilStoreOp = vk::AttachmentStoreOp::eDontCare,
            .initialLayout = is_first ? Layout::eUndefined : between,
            .finalLayout = between};
    };
    const vk::AttachmentReference colour{0, Layout::eColorAttachmentOptimal};
    const vk::AttachmentReference depth{1, Layout::eDepthStencilAttachmentOptimal};
    const vk::AttachmentReference resolved{2, Layout::eColorAttachmentOptimal};
    const std::array attachments{
        multisampled(colour_format, colour.layout),
        multisampled(depth_format_, Layout::eDepthStencilReadOnlyOptimal),
        vk::AttachmentDescription{.format = colour_format,
                                  .loadOp = vk::AttachmentLoadOp::eDontCare,
                                  .stencilLoadOp = vk::AttachmentLoadOp::eDontCare,
                                  .stencilStoreOp = vk::AttachmentStoreOp::eDontCare,
                                  .finalLayout = Layout::eTransferSrcOptimal}};
    const vk::SubpassDescription subpass{.colorAttachmentCount = 1,
                                         .pColorAttachments = &colour,
                                         .pResolveAttachments = is_last ? &resolved : nullptr,
                                         .pDepthStencilAttachment = has_depth ? &depth : nullptr};
    constexpr auto drawing =
        Stage::eColorAttachmentOutput | Stage::eEarlyFragmentTests | Stage::eLateFragmentTests;
    constexpr auto reading = Stage::eTransfer | Stage::eComputeShader | Stage::eFragmentShader;
    constexpr auto drawn = Access::eColorAttachmentWrite | Access::eDepthStencilAttachmentWrite;
    const vk::SubpassDependency after_last_frame{VK_SUBPASS_EXTERNAL,
                                                 0,
                                                 drawing | reading,
                                                 drawing | Stage::eFragmentShader,
                                                 drawn,
                                                 drawn | Access::eColorAttachmentRead |
                                                     Access::eDepthStencilAttachmentRead |
                                                     Access::eShaderRead};
    const vk::SubpassDependency before_reducing{
        0,       VK_SUBPASS_EXTERNAL,
        drawing, reading,
        drawn,   Access::eTransferRead | Access::eShaderRead};
    const std::array dependencies{after_last_frame, before_reducing};
    return vulkan_.device.createRenderPassUnique({.attachmentCount = has_depth ? 3U : 1U,
                                                  .pAttachments = attachments.data(),
                                                  .subpassCount = 1,
                                                  .pSubpasses = &subpass,
                                                  .dependencyCount = dependencies.size(),
                                                  .pDependencies = dependencies.data()});
}

vk::Viewport Canvas::viewport() const {
    return {.width = static_cast<float>(drawn_size_.width),
            .height = static_cast<float>(drawn_size_.height),
            .maxDepth = 1};
}

gpu::DepthImage Canvas::depth() const {
    return {.view = *depth_.view,
            .format = static_cast<VkFormat>(depth_format_),
            .samples = static_cast<VkSampleCountFlagBits>(samples),
            .viewport = viewport()};
}

void Canvas::begin(vk::CommandBuffer commands, Pass pass) const {
    std::array<vk::ClearValue, 2> clear{};
    clear[1].depthStencil = vk::ClearDepthStencilValue{.depth = 1};
    const vk::Rect2D whole{.extent = drawn_size_};
    commands.beginRenderPass(
        {.renderPass = render_pass(pass),
         .framebuffer = pass == Pass::shade ? *colour_framebuffer_ : *framebuffer_,
         .renderArea = whole,
         .clearValueCount = clear.size(),
         .pClearValues = clear.data()},
        vk::SubpassContents::eInline);
    commands.setViewport(0, viewport());
    commands.setScissor(0, whole);
}

void Canvas::record_read_back(vk::CommandBuffer commands) const {
    change_layout(commands, *reduced_.image, Layout::eUndefined, Layout::eTransferDstOptimal);
    const vk::ImageBlit reduction{colour_layer, corners_of(drawn_size_), colour_layer,
                                  corners_of(size_)};
    commands.blitImage(*resolved_.image, Layout::eTransferSrcOptimal, *reduced_.image,
                       Layout::eTransferDstOptimal, reduction, vk::Filter::eLinear);
    change_layout(commands, *reduced_.image, Layout::eTransferDstOptimal,
                  Layout::eTransferSrcOptimal);
    commands.copyImageToBuffer(*reduced_.image, Layout::eTransferSrcOptimal, *pixels_.buffer,
                               vk::BufferImageCopy{.imageSubresource = colour_layer,
                                                   .imageExtent = {size_.width, size_.height, 1}});
    const vk::MemoryBarrier to_host{.srcAccessMask = Access::eTransferWrite,
                                    .dstAccessMask = Access::eHostRead};
    commands.pipelineBarrier(Stage::eTransfer, Stage::eHost, {}, to_host, {}, {});
}

Picture Canvas::picture() const {
    Picture picture{{size_.width, size_.height},
                    std::vector<Pixel>(std::size_t{size_.width} * size_.height)};
    const void* const mapped = vulkan_.device.mapMemory(*pixels_.memory, 0, VK_WHOLE_SIZE);
    std::copy_n(static_cast<const Pixel*>(mapped), picture.pixels.size(), picture.pixels.begin());
    vulkan_.device.unmapMemory(*pixels_.memory);
    return picture;
}

}  // namespace patchloom::demo
