#pragma once

#include "patchloom/gpu/tessellate.hpp"

namespace patchloom::test {

/// Under the validation layer, whose first message ends the process with a failure.
/// Throws if there is no device.
gpu::Device open_validated_device();

/// One such device for all tests.
gpu::Device& shared_device();

}  // namespace patchloom::test
