// The pipelines that make vertices while drawing, alike.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "patchloom/gpu/live_surface.hpp"

namespace patchloom::demo {

inline constexpr std::array all_pipelines{gpu::Pipeline::compute, gpu::Pipeline::tessellation,
                                          gpu::Pipeline::mesh};

inline const char* name_of(gpu::Pipeline pipeline) {
    return std::array{"compute", "tessellation", "mesh"}[static_cast<std::size_t>(pipeline)];
}

/// What the device would need to run it.
inline std::optional<std::string> lack_of(gpu::Pipeline pipeline, const gpu::Context& context) {
    if (pipeline == gpu::Pipeline::tessellation && !context.tessellation_shader) {
        return "tessellation shaders";
    }
    if (pipeline == gpu::Pipeline::mesh && !context.mesh_shader) {
        return "mesh shaders (VK_EXT_mesh_shader)";
    }
    return std::nullopt;
}

inline std::optional<std::string> lack_for_rays(const gpu::Context& context) {
    return context.ray_query ? std::nullopt : std::optional("ray queries (VK_KHR_ray_query)");
}

/// All before the fragment shader.
struct DrawingStages {
    std::vector<VkPipelineShaderStageCreateInfo> stages;
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;

    [[nodiscard]] bool has_tessellator() const {
        return stages.back().stage == VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT;
    }
};

/// Of a live surface or scene. Nothing, for the compute pipeline.
template <class Live>
std::optional<DrawingStages> drawing_stages(const Live& live) {
    const auto taken = [](const auto& given) -> std::optional<DrawingStages> {
        if (!given) {
            return std::nullopt;
        }
        return DrawingStages{{given->stages.begin(), given->stages.end()}, given->set_layout};
    };
    return live.mesh_stages() ? taken(live.mesh_stages()) : taken(live.tessellation_stages());
}

}  // namespace patchloom::demo
