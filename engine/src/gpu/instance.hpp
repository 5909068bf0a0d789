#pragma once

#include <vector>

#include "gpu/vulkan_api.hpp"
#include "patchloom/gpu/device.hpp"

namespace patchloom::gpu {

struct PhysicalDevice {
    VkPhysicalDevice handle = VK_NULL_HANDLE;
    DeviceInfo info;
    std::uint32_t queue_family = 0;  ///< With compute, and with graphics if any has both.
    bool can_draw = false;

    bool has_line_mode = false;
};

class Instance {
public:
    using MessageHandler = std::function<void(std::string_view)>;

    /// Validates if given a handler.
    explicit Instance(MessageHandler on_message);
    Instance(const Instance&) = delete;
    Instance& operator=(const Instance&) = delete;
    ~Instance();

    /// Never empty.
    [[nodiscard]] std::vector<PhysicalDevice> physical_devices() const;

    [[nodiscard]] const InstanceApi& api() const { return api_; }
    [[nodiscard]] Result<Support> support(const PhysicalDevice& device) const {
        return query_support(find_, handle_, device.handle);
    }

private:
    [[nodiscard]] PhysicalDevice describe(VkPhysicalDevice handle) const;

    MessageHandler on_message_;
    PFN_vkGetInstanceProcAddr find_;
    VkInstance handle_ = VK_NULL_HANDLE;
    InstanceApi api_;
    Owned<VkDebugUtilsMessengerEXT, VkInstance> messenger_;
};

}  // namespace patchloom::gpu
