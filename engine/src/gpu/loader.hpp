#pragma once

#include <string_view>

#include "patchloom/gpu/context.hpp"

namespace patchloom::gpu {

/// Opens the system's Vulkan loader at run time, so that the rest works on a machine without one.
PFN_vkGetInstanceProcAddr open_loader();

/// Fails with ErrorCode::no_device, and says what to install.
[[noreturn]] void fail_without_vulkan(std::string_view problem);

}  // namespace patchloom::gpu
