#include "renderer.hpp"

namespace {

using Access = vk::AccessFlagBits;
using Layout = vk::ImageLayout;
using Stage = vk::PipelineStageFlagBits;

constexpr std::size_t pixel_count = std::size_t{Renderer::size.width} * Renderer::size.height;
constexpr vk::DeviceSize picture_bytes = 4 * pixel_count;

}  // namespace

Renderer::Renderer() {
    const vk::ApplicationInfo application{.apiVersion = VK_API_VERSION_1_2};
    vk::InstanceCreateInfo info{.pApplicationInfo = &application};
#ifdef __APPLE__
    const char* const portable = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    info.flags = vk::InstanceCreateFlagBits::eEnumeratePortabilityKHR;
    info.enabledExtensionCount = 1;
    info.ppEnabledExtensionNames = &portable;
#endif
    instance = vk::createInstanceUnique(info);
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

void Renderer::open_device(const VkPhysicalDeviceFeatures& features, const void* more_features,
                           std::span<const char* const> wanted) {
    std::vector<const char*> extensions(wanted.begin(), wanted.end());
#ifdef __APPLE__
    extensions.push_back("VK_KHR_portability_subset");
#endif
    const float priority = 1;
    const vk::DeviceQueueCreateInfo queue{
        .queueFamilyIndex = queue_family_, .queueCount = 1, .pQueuePriorities = &priority};
    vk::PhysicalDeviceFeatures enabled;
    enabled = features;
    device = physical.createDeviceUnique(
        {.pNext = more_features,
         .queueCreateInfoCount = 1,
         .pQueueCreateInfos = &queue,
         .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
         .ppEnabledExtensionNames = extensions.data(),
         .pEnabledFeatures = &enabled});
    pool_ = device->createCommandPoolUnique(
        {.flags = vk::CommandPoolCreateFlagBits::eResetCommandBuffer,
         .queueFamilyIndex = queue_family_});
    commands_ = device->allocateCommandBuffers(
        {.commandPool = *pool_, .commandBufferCount = frames_in_flight});
    for (vk::UniqueFence& fence : finished_) {
        fence = device->createFenceUnique({.flags = vk::FenceCreateFlagBits::eSignaled});
    }
    make_targets();
    make_shadow_set();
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

Renderer::Attachment Renderer::make_attachment(vk::Format format, vk::Extent2D extent) {
    using Usage = vk::ImageUsageFlagBits;
    const bool is_depth = format == depth_format;
    const auto usage = is_depth ? Usage::eDepthStencilAttachment | Usage::eSampled
                                : Usage::eColorAttachment | Usage::eTransferSrc;
    const auto aspect =
        is_depth ? vk::ImageAspectFlagBits::eDepth : vk::ImageAspectFlagBits::eColor;
    Attachment made;
    made.image = device->createImageUnique({.imageType = vk::ImageType::e2D,
                                            .format = format,
                                            .extent = {extent.width, extent.height, 1},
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

void Renderer::make_targets() {
    colour_ = make_attachment(colour_format, size);
    ids_ = make_attachment(id_format, size);
    depth_ = make_attachment(depth_format, size);
    shadow_ = make_attachment(depth_format, shadow_size);
    pixels_ = device->createBufferUnique(
        {.size = 2 * picture_bytes, .usage = vk::BufferUsageFlagBits::eTransferDst});
    pixel_memory_ = allocate(
        device->getBufferMemoryRequirements(*pixels_),
        vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent);
    device->bindBufferMemory(*pixels_, *pixel_memory_, 0);

    render_passes_ = {make_render_pass(Pass::shadow), make_render_pass(Pass::first),
                      make_render_pass(Pass::second)};
    const std::array views{*depth_.view, *colour_.view, *ids_.view};
    framebuffer_ = device->createFramebufferUnique({.renderPass = *render_passes_[1],
                                                    .attachmentCount = 3,
                                                    .pAttachments = views.data(),
                                                    .width = size.width,
                                                    .height = size.height,
                                                    .layers = 1});
    shadow_framebuffer_ = device->createFramebufferUnique({.renderPass = *render_passes_[0],
                                                           .attachmentCount = 1,
                                                           .pAttachments = &*shadow_.view,
                                                           .width = shadow_size.width,
                                                           .height = shadow_size.height,
                                                           .layers = 1});
}

void Renderer::make_shadow_set() {
    constexpr auto type = vk::DescriptorType::eCombinedImageSampler;
    constexpr auto clamp = vk::SamplerAddressMode::eClampToEdge;
    sampler_ = device->createSamplerUnique({.addressModeU = clamp, .addressModeV = clamp});
    const vk::DescriptorSetLayoutBinding binding{0, type, 1, vk::ShaderStageFlagBits::eFragment};
    set_layout_ =
        device->createDescriptorSetLayoutUnique({.bindingCount = 1, .pBindings = &binding});
    const vk::DescriptorPoolSize one{type, 1};
    descriptor_pool_ =
        device->createDescriptorPoolUnique({.maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &one});
    shadow_set_ = device->allocateDescriptorSets({.descriptorPool = *descriptor_pool_,
                                                  .descriptorSetCount = 1,
                                                  .pSetLayouts = &*set_layout_})[0];
    const vk::DescriptorImageInfo image{*sampler_, *shadow_.view,
                                        Layout::eDepthStencilReadOnlyOptimal};
    device->updateDescriptorSets(vk::WriteDescriptorSet{.dstSet = shadow_set_,
                                                        .descriptorCount = 1,
                                                        .descriptorType = type,
                                                        .pImageInfo = &image},
                                 {});
}

vk::CommandBuffer Renderer::begin_frame() {
    static_cast<void>(device->waitForFences(*finished_[frame_], VK_TRUE, ~0ULL));
    device->resetFences(*finished_[frame_]);
    commands_[frame_].begin(vk::CommandBufferBeginInfo{});
    return commands_[frame_];
}

void Renderer::end_frame(vk::CommandBuffer commands) {
    for (const Attachment* attachment : {&colour_, &ids_}) {
        commands.copyImageToBuffer(
            *attachment->image, Layout::eTransferSrcOptimal, *pixels_,
            vk::BufferImageCopy{.bufferOffset = attachment == &ids_ ? picture_bytes : 0,
                                .imageSubresource = {vk::ImageAspectFlagBits::eColor, 0, 0, 1},
                                .imageExtent = {size.width, size.height, 1}});
    }
    const vk::MemoryBarrier copied{.srcAccessMask = Access::eTransferWrite,
                                   .dstAccessMask = Access::eHostRead | Access::eTransferWrite};
    commands.pipelineBarrier(Stage::eTransfer, Stage::eHost | Stage::eTransfer, {}, copied, {}, {});
    commands.end();
    device->getQueue(queue_family_, 0)
        .submit(vk::SubmitInfo{.commandBufferCount = 1, .pCommandBuffers = &commands},
                *finished_[frame_]);
    frame_ = (frame_ + 1) % frames_in_flight;
}

Renderer::Picture Renderer::finish() {
    device->waitIdle();
    const void* const mapped = device->mapMemory(*pixel_memory_, 0, VK_WHOLE_SIZE);
    return {{static_cast<const std::uint8_t*>(mapped), picture_bytes},
            {static_cast<const std::uint32_t*>(mapped) + pixel_count, pixel_count}};
}
