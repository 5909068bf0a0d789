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
    labels,
    tangents,
    patch_bounds,
    patch_demands,
    count_output,
    scan_output,
    write_plans,
    write_tasks,
    tile_vertex,
    tile_control,
    loose_vertices,
    loose_tangents,
    listed_triangles,
};

struct Variant {
    DegreeClass degrees = DegreeClass::general;  ///< Matters only to those that evaluate.
    bool rational = false;
    bool live = false;
    bool compact = false;
    std::uint32_t highest_degree = 0;  ///< For a general kernel that keeps a whole net.

    // NOLINTNEXTLINE(modernize-use-nullptr): it sees the 0 that the compiler compares with.
    auto operator<=>(const Variant& other) const = default;
};

using Spirv = std::span<const std::uint32_t>;

Spirv spirv_of(Kernel kernel, DegreeClass degrees = DegreeClass::general,
               bool scalar_layout = false);

/// `outputs` counts the optional attributes, up to the last one wanted.
Spirv tile_evaluation_spirv(DegreeClass degrees, std::uint32_t outputs);

/// A kernel's module, with the constants that specialise it.
class Shader {
public:
    Shader(const DeviceApi& vk, Spirv code, Variant variant, bool software);
    Shader(const Shader&) = delete;
    Shader& operator=(const Shader&) = delete;
    ~Shader() = default;

    /// Valid while this lives.
    [[nodiscard]] VkPipelineShaderStageCreateInfo stage(VkShaderStageFlagBits stage) const;

private:
    std::array<std::uint32_t, 5> constants_;
    VkSpecializationInfo specialisation_;
    Owned<VkShaderModule> module_;
};

}  // namespace patchloom::gpu
