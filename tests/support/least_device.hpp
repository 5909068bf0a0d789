#pragma once

#include "patchloom/gpu/context.hpp"

namespace patchloom::test {

/// The same device with no optional feature, reporting the least limits that Vulkan guarantees.
/// A call that goes past one of them ends the process with a failure.
gpu::Context least_device(const gpu::Context& real);

}  // namespace patchloom::test
