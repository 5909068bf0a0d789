#include "patchloom/gpu/device.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/extensions.hpp"
#include "gpu/instance.hpp"
#include "gpu/loader.hpp"

namespace patchloom::gpu {
namespace {

PhysicalDevice choose(const std::vector<PhysicalDevice>& devices,
                      std::optional<std::uint32_t> index) {
    if (index && *index >= devices.size()) {
        fail(ErrorCode::no_device, "there is no Vulkan device {}: they are numbered 0 to {}",
             *index, devices.size() - 1);
    }
    const auto rank = [](const PhysicalDevice& device) {
        return std::pair(!device.info.usable, device.info.kind);
    };
    const PhysicalDevice& chosen =
        index ? devices[*index]
              : *std::min_element(devices.begin(), devices.end(),
                                  [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    if (!chosen.info.usable) {
        fail_without_vulkan(chosen.info.name + " lacks Vulkan 1.2 or a compute queue");
    }
    return chosen;
}

}  // namespace

/// Owns the VkDevice, whose destructor function takes no parent.
struct LogicalDevice : DeviceApi {
    LogicalDevice(const InstanceApi& instance, const PhysicalDevice& physical,
                  const Support& support)
        : DeviceApi(instance, open(instance, physical, support)) {}
    LogicalDevice(const LogicalDevice&) = delete;
    LogicalDevice& operator=(const LogicalDevice&) = delete;
    ~LogicalDevice() { vkDestroyDevice(device, nullptr); }

    static VkDevice open(const InstanceApi& instance, const PhysicalDevice& physical,
                         const Support& support) {
        VkPhysicalDeviceFeatures wanted = support.features;
        wanted.fillModeNonSolid = physical.has_line_mode ? VK_TRUE : VK_FALSE;
        ExtensionFeatures extended;
        extended.mesh.taskShader = extended.mesh.meshShader = VK_TRUE;
        extended.structures.accelerationStructure = extended.queries.rayQuery = VK_TRUE;
        VkPhysicalDeviceVulkan12Features newer = support.features_1_2;
        newer.pNext = extended.chain(support.mesh_shader, support.ray_query);
        newer.bufferDeviceAddress = support.ray_query ? VK_TRUE : VK_FALSE;
        std::vector<const char*> extensions;
        if (support.ray_query) {
            extensions.assign(ray_extensions.begin(), ray_extensions.end());
        }
        if (support.mesh_shader) {
            extensions.push_back(mesh_extension);
        }
        if (support.portability_subset) {
            extensions.push_back(portability_extension);
        }
        const float priority = 1;
        const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                            .queueFamilyIndex = physical.queue_family,
                                            .queueCount = 1,
                                            .pQueuePriorities = &priority};
        const VkDeviceCreateInfo info{
            .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
            .pNext = &newer,
            .queueCreateInfoCount = 1,
            .pQueueCreateInfos = &queue,
            .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
            .ppEnabledExtensionNames = extensions.data(),
            .pEnabledFeatures = &wanted};
        VkDevice handle = VK_NULL_HANDLE;
        check(instance.vkCreateDevice(physical.handle, &info, nullptr, &handle),
              "opening " + physical.info.name);
        return handle;
    }
};

struct Device::State {
    explicit State(const DeviceOptions& options)
        : instance(options.on_validation_message),
          physical(choose(instance.physical_devices(), options.index)),
          support(value_or_fail(instance.support(physical))),
          vk(instance.api(), physical, support),
          pool(vk.make(vk.vkCreateCommandPool, vk.vkDestroyCommandPool,
                       VkCommandPoolCreateInfo{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                               .queueFamilyIndex = physical.queue_family},
                       "creating a command pool")) {
        support.context.device = vk.device;
        support.context.mesh_shader = support.mesh_shader;
        support.context.ray_query = support.ray_query;
        vk.vkGetDeviceQueue(vk.device, physical.queue_family, 0, &queue);
        const VkCommandBufferAllocateInfo info{
            .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
            .commandPool = pool.get(),
            .commandBufferCount = 1};
        check(vk.vkAllocateCommandBuffers(vk.device, &info, &commands),
              "allocating a command buffer");
    }

    Instance instance;
    PhysicalDevice physical;
    Support support;
    LogicalDevice vk;
    Owned<VkCommandPool> pool;
    VkQueue queue = VK_NULL_HANDLE;
    VkCommandBuffer commands = VK_NULL_HANDLE;
};

Result<std::vector<DeviceInfo>> list_devices() {
    return guarded<std::vector<DeviceInfo>>([] {
        std::vector<DeviceInfo> infos;
        for (const PhysicalDevice& device : Instance(nullptr).physical_devices()) {
            infos.push_back(device.info);
        }
        return infos;
    });
}

Result<Device> Device::create(const DeviceOptions& options) {
    return guarded<Device>([&] { return Device(std::make_unique<State>(options)); });
}

Device::Device(std::unique_ptr<State> state) : state_(std::move(state)) {}
Device::Device(Device&& other) noexcept = default;
Device& Device::operator=(Device&& other) noexcept = default;
Device::~Device() = default;

const Context& Device::context() const {
    return state_->support.context;
}
const DeviceInfo& Device::info() const {
    return state_->physical.info;
}
bool Device::can_draw() const {
    return state_->physical.can_draw;
}

Status Device::run(const std::function<void(VkCommandBuffer)>& record) {
    return guarded<Done>([&] {
        const DeviceApi& vk = state_->vk;
        const VkCommandBufferBeginInfo begin{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                             .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
        check(vk.vkResetCommandPool(vk.device, state_->pool.get(), 0), "resetting commands");
        check(vk.vkBeginCommandBuffer(state_->commands, &begin), "recording commands");
        record(state_->commands);
        check(vk.vkEndCommandBuffer(state_->commands), "recording commands");

        const VkSubmitInfo submit{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                  .commandBufferCount = 1,
                                  .pCommandBuffers = &state_->commands};
        check(vk.vkQueueSubmit(state_->queue, 1, &submit, VK_NULL_HANDLE), "submitting commands");
        check(vk.vkQueueWaitIdle(state_->queue), "running commands");
        return Done{};
    });
}

}  // namespace patchloom::gpu
