#include "viewer/graphics.hpp"

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include "patchloom/gpu/device.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

struct Candidate {
    gpu::Support support;
    std::uint32_t queue_family;
    int rank;
};

vk::UniqueInstance create_instance(std::vector<const char*> extensions) {
    const vk::ApplicationInfo application{.pApplicationName = "Patchloom",
                                          .apiVersion = VK_API_VERSION_1_2};
    vk::InstanceCreateFlags flags;
    // The loader hides drivers such as MoltenVK unless it is asked for them.
    for (const vk::ExtensionProperties& one : vk::enumerateInstanceExtensionProperties()) {
        if (std::string_view(one.extensionName.data()) ==
            VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME) {
            flags = vk::InstanceCreateFlagBits::eEnumeratePortabilityKHR;
            extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        }
    }
    return vk::createInstanceUnique(
        {.flags = flags,
         .pApplicationInfo = &application,
         .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
         .ppEnabledExtensionNames = extensions.data()});
}

std::vector<const char*> device_extensions(const gpu::Support& support) {
    std::vector<const char*> extensions{VK_KHR_SWAPCHAIN_EXTENSION_NAME};
    if (support.mesh_shader) {
        extensions.push_back(VK_EXT_MESH_SHADER_EXTENSION_NAME);
    }
    if (support.portability_subset) {
        extensions.push_back("VK_KHR_portability_subset");
    }
    return extensions;
}

std::optional<Candidate> candidate_for(PFN_vkGetInstanceProcAddr find, vk::Instance instance,
                                       vk::PhysicalDevice device, vk::SurfaceKHR surface) {
    using Type = vk::PhysicalDeviceType;
    const auto support = gpu::query_support(find, instance, device);
    const auto families = device.getQueueFamilyProperties();
    for (std::uint32_t i = 0; support && i < families.size(); ++i) {
        const auto needed = vk::QueueFlags(support->queue_flags) | vk::QueueFlagBits::eGraphics;
        if ((families[i].queueFlags & needed) == needed &&
            device.getSurfaceSupportKHR(i, surface) == VK_TRUE) {
            const Type type = device.getProperties().deviceType;
            return Candidate{*support, i,
                             type == Type::eDiscreteGpu ? 0
                             : type == Type::eCpu       ? 2
                                                        : 1};
        }
    }
    return std::nullopt;
}

}  // namespace

Graphics::Graphics(const Window& window, std::optional<std::uint32_t> index) {
    must(gpu::list_devices());  // For its advice, if there is no driver.
    std::uint32_t count = 0;
    const char** extensions = glfwGetRequiredInstanceExtensions(&count);
    if (extensions == nullptr) {
        throw Stopped({ErrorCode::no_device, "no Vulkan driver here can draw to a window"});
    }
    const auto find = reinterpret_cast<PFN_vkGetInstanceProcAddr>(
        glfwGetInstanceProcAddress(nullptr, "vkGetInstanceProcAddr"));
    VULKAN_HPP_DEFAULT_DISPATCHER.init(find);
    instance = create_instance({extensions, extensions + count});
    VULKAN_HPP_DEFAULT_DISPATCHER.init(*instance);
    VkSurfaceKHR made = VK_NULL_HANDLE;
    if (glfwCreateWindowSurface(*instance, window.handle(), nullptr, &made) != VK_SUCCESS) {
        throw Stopped({ErrorCode::device_failure, "Vulkan cannot draw to this window"});
    }
    surface = vk::UniqueSurfaceKHR(made, {*instance});

    std::optional<Candidate> best;
    const auto devices = instance->enumeratePhysicalDevices();
    for (std::uint32_t i = 0; i < devices.size(); ++i) {
        const auto next = index.value_or(i) == i
                              ? candidate_for(find, *instance, devices[i], *surface)
                              : std::nullopt;
        best = next && (!best || next->rank < best->rank) ? next : best;
    }
    if (!best) {
        throw Stopped(
            {ErrorCode::no_device,
             index
                 ? fmt::format("there is no Vulkan device {} that can draw to this window", *index)
                 : "no Vulkan 1.2 device can draw to this window"});
    }

    context = best->support.context;
    queue_family = best->queue_family;
    const vk::PhysicalDevice physical(context.physical_device);
    name = physical.getProperties().deviceName.data();
    vk::PhysicalDeviceFeatures features;
    features = best->support.features;
    features.fillModeNonSolid = physical.getFeatures().fillModeNonSolid;
    has_wireframe = features.fillModeNonSolid == VK_TRUE;
    const float priority = 1;
    const vk::DeviceQueueCreateInfo one_queue{
        .queueFamilyIndex = queue_family, .queueCount = 1, .pQueuePriorities = &priority};
    context.mesh_shader = best->support.mesh_shader;
    vk::PhysicalDeviceMeshShaderFeaturesEXT mesh{.taskShader = VK_TRUE, .meshShader = VK_TRUE};
    best->support.features_1_2.pNext = context.mesh_shader ? &mesh : nullptr;
    const std::vector<const char*> wanted = device_extensions(best->support);
    device = physical.createDeviceUnique(
        {.pNext = &best->support.features_1_2,
         .queueCreateInfoCount = 1,
         .pQueueCreateInfos = &one_queue,
         .enabledExtensionCount = static_cast<std::uint32_t>(wanted.size()),
         .ppEnabledExtensionNames = wanted.data(),
         .pEnabledFeatures = &features});
    context.device = *device;
    context = cache.emplace(context).context();
    queue = device->getQueue(queue_family, 0);
    pool = device->createCommandPoolUnique(
        {.flags = vk::CommandPoolCreateFlagBits::eResetCommandBuffer,
         .queueFamilyIndex = queue_family});
}

vk::UniqueCommandBuffer Graphics::make_commands() const {
    return std::move(
        device->allocateCommandBuffersUnique({.commandPool = *pool, .commandBufferCount = 1})
            .front());
}

void Graphics::run(const std::function<void(vk::CommandBuffer)>& record) const {
    const vk::UniqueCommandBuffer commands = make_commands();
    commands->begin(vk::CommandBufferBeginInfo{});
    record(*commands);
    commands->end();
    queue.submit(vk::SubmitInfo{.commandBufferCount = 1, .pCommandBuffers = &*commands});
    queue.waitIdle();
}

}  // namespace patchloom::demo
