#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <span>

#include "gpu/shader_interface.hpp"
#include "gpu/vulkan_api.hpp"

namespace patchloom::gpu {

enum class Kernel {
    edge_positions,
    side_normals,
    inner_vertices,
    limit_normals,
    side_triangles,
    inner_triangles,
    uvs,
    patch_bounds,
    patch_demands,
    count_output,
    scan_output,
    write_plans,
    write_tasks,
    tile_vertex,
    tile_control,
    tile_evaluation,
    tile_evaluation_with_uv,
};

struct Variant {
    DegreeClass degrees = DegreeClass::general;  ///< Matters only to those that evaluate.
    bool rational = false;
    bool live = false;

    auto operator<=>(const Variant& other) const = default;
};

/// A kernel's module, with the constants that specialise it.
class Shader {
public:
    Shader(const DeviceApi& vk, Kernel kernel, Variant variant, bool software, bool scalar_layout);
    Shader(const Shader&) = delete;
    Shader& operator=(const Shader&) = delete;
    ~Shader() = default;

    /// Valid while this lives.
    [[nodiscard]] VkPipelineShaderStageCreateInfo stage(VkShaderStageFlagBits stage) const;

private:
    std::array<VkBool32, 3> constants_;
    VkSpecializationInfo specialisation_;
    Owned<VkShaderModule> module_;
};

}  // namespace patchloom::gpu
