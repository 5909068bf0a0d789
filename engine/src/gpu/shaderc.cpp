// Alone in this file, so that a program with no displacement links none of the compiler.
#include "core/failure.hpp"
#include "patchloom/gpu/displacement.hpp"

#ifdef PATCHLOOM_HAS_SHADERC
#include <shaderc/shaderc.hpp>
#endif

namespace patchloom::gpu {

Result<std::vector<std::uint32_t>> compile_with_shaderc(
    [[maybe_unused]] const std::string& glsl, [[maybe_unused]] VkShaderStageFlagBits stage) {
    return guarded<std::vector<std::uint32_t>>([&]() -> std::vector<std::uint32_t> {
#ifdef PATCHLOOM_HAS_SHADERC
        if (stage != VK_SHADER_STAGE_COMPUTE_BIT &&
            stage != VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT &&
            stage != VK_SHADER_STAGE_MESH_BIT_EXT) {
            fail(ErrorCode::invalid_argument,
                 "only compute, tessellation evaluation and mesh shaders are compiled here");
        }
        shaderc::CompileOptions options;
        options.SetTargetEnvironment(shaderc_target_env_vulkan, shaderc_env_version_vulkan_1_2);
        options.SetOptimizationLevel(shaderc_optimization_level_performance);
        options.SetSuppressWarnings();
        const shaderc::SpvCompilationResult result = shaderc::Compiler().CompileGlslToSpv(
            glsl,
            stage == VK_SHADER_STAGE_COMPUTE_BIT    ? shaderc_compute_shader
            : stage == VK_SHADER_STAGE_MESH_BIT_EXT ? shaderc_mesh_shader
                                                    : shaderc_tess_evaluation_shader,
            "patchloom", options);
        if (result.GetCompilationStatus() != shaderc_compilation_status_success) {
            fail(ErrorCode::invalid_input, "{}", result.GetErrorMessage());
        }
        return {result.begin(), result.end()};
#else
        fail(ErrorCode::invalid_argument,
             "this build has no shaderc: install it (on Debian and Ubuntu libshaderc-dev, "
             "glslang-dev and spirv-tools) and build again, or set Displacement::compile");
#endif
    });
}

}  // namespace patchloom::gpu
