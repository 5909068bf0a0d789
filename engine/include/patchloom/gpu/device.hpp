#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "patchloom/core/result.hpp"
#include "patchloom/gpu/context.hpp"

namespace patchloom::gpu {

/// In order of preference.
enum class DeviceKind { discrete, integrated, other, software };

struct DeviceInfo {
    std::string name{};
    std::string driver{};
    DeviceKind kind = DeviceKind::other;
    std::uint32_t api_version = 0;  ///< As VK_MAKE_API_VERSION packs it.
    bool usable = false;            ///< It has Vulkan 1.2 and a compute queue.
};

/// In the loader's order. Fails with ErrorCode::no_device, saying what to install, if there is
/// none.
PATCHLOOM_API Result<std::vector<DeviceInfo>> list_devices();

struct DeviceOptions {
    /// Into list_devices(). By default, the usable device of the best kind.
    std::optional<std::uint32_t> index{};

    /// If set, the Khronos validation layer is required, checks synchronisation too, and reports
    /// here, from any thread.
    std::function<void(std::string_view)> on_validation_message{};
};

/// An instance, a device and a queue, for programs that have none. Use it from one thread at a
/// time, and destroy it after all that was made from its context.
class Device {
public:
    PATCHLOOM_API static Result<Device> create(const DeviceOptions& options = {});

    [[nodiscard]] PATCHLOOM_API const Context& context() const;
    [[nodiscard]] PATCHLOOM_API const DeviceInfo& info() const;

    /// Whether the queue takes graphics commands. Line polygon mode is on if the device has it.
    [[nodiscard]] PATCHLOOM_API bool can_draw() const;

    /// Lets `record` fill a command buffer, submits it, and waits until it has run.
    PATCHLOOM_API Status run(const std::function<void(VkCommandBuffer)>& record);

    PATCHLOOM_API Device(Device&& other) noexcept;
    PATCHLOOM_API Device& operator=(Device&& other) noexcept;
    PATCHLOOM_API ~Device();

private:
    struct State;
    explicit Device(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

}  // namespace patchloom::gpu
