#pragma once

#include "gpu/kernels.hpp"
#include "patchloom/gpu/displacement.hpp"

namespace patchloom::gpu {

/// The compute kernel or the evaluation shader, with the caller's function in it.
std::vector<std::uint32_t> displaced_spirv(const Displacement& displacement,
                                           VkShaderStageFlagBits stage, std::uint32_t outputs);

}  // namespace patchloom::gpu
