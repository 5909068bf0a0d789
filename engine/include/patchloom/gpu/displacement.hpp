#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <vulkan/vulkan_core.h>

#include "patchloom/core/result.hpp"

namespace patchloom::gpu {

/// GLSL to SPIR-V for Vulkan 1.2. It takes the two stages that displacement needs,
/// VK_SHADER_STAGE_COMPUTE_BIT and VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, and refuses any
/// other. On failure the message is the compiler's log. In a build without shaderc it always fails,
/// and says what to install.
PATCHLOOM_API Result<std::vector<std::uint32_t>> compile_with_shaderc(const std::string& glsl,
                                                                      VkShaderStageFlagBits stage);

/// Moves each vertex along its normal. Seams and creases stay closed whatever the function is.
struct Displacement {
    /// Defines `float height(Site site)`. A Site has `vec3 position` and `vec3 normal`, before any
    /// instance's transform; `vec2 uv`; `uint id`; and the view's `vec4 parameters`.
    /// An error in it comes back with the file "displacement" and its line.
    std::string glsl{};

    float amplitude = 0;  ///< Heights are clamped to this, either way. Culling allows for it.
    float wavelength =
        0;  ///< Of a wave of that amplitude that curves as sharply as the function does.

    /// Of descriptor set 1, if the function uses textures or buffers.
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;

    std::function<decltype(compile_with_shaderc)> compile = compile_with_shaderc;
};

}  // namespace patchloom::gpu
