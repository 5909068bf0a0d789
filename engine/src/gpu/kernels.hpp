#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <span>

#include "gpu/shader_interface.hpp"
#include "gpu/vulkan_api.hpp"

namespace patchloom::gpu {

enum class Kernel {
    side_vertices,
    inner_vertices,
    small_patches,
    limit_normals,
    side_triangles,
    inner_triangles,
    labels,
    tangents,
    tile_borders,
    cell_vertices,
    edge_lines,
    tile_vertex,
    tile_control,
    tile_task,
    loose_vertices,
    loose_tangents,
    listed_triangles,
    stencils,

    // Those of the live scene, in the order that they run.
    patch_bounds,
    cluster_bounds,
    prototype_bounds,
    cull_instances,
    count_cut_instances,
    scan_cut_instances,
    list_cut_instances,
    cull_clusters,
    scan_clusters,
    list_patches,
    cull_patches,
    cull_tiles,
    count_output,
    scan_output,
    write_plans,
    write_tasks,
    write_draws,
    place_shared,
    pyramid_base,
    pyramid_base_multisampled,
    pyramid_level,
    recull,

    // Those that feed acceleration structures, with a set of their own.
    triangle_soup,
    ray_instances,
};

inline constexpr std::size_t kernel_count = static_cast<std::size_t>(Kernel::ray_instances) + 1;

/// Of the kernels that serve every bin at once: whether `rational` changes it.
constexpr bool reads_weights(Kernel kernel) {
    return kernel == Kernel::limit_normals || kernel == Kernel::loose_vertices ||
           kernel == Kernel::loose_tangents || kernel == Kernel::patch_bounds ||
           kernel == Kernel::cull_tiles;
}

/// Likewise, whether `cells` does.
constexpr bool reads_cells(Kernel kernel) {
    return kernel == Kernel::cull_patches || kernel == Kernel::cull_tiles;
}

/// Above it a kernel indexes its arrays, which a GPU then keeps in scratch memory.
inline constexpr std::uint32_t highest_unrolled_degree = 9;

/// A kernel's specialisation constants.
struct Variant {
    std::uint32_t exact_degree = 0;    ///< Of all its patches and edges, or 0.
    std::uint32_t highest_degree = 1;  ///< For one that keeps a column or a curve.
    bool rational = false;
    bool live = false;
    bool compact = false;
    bool keeps_net = false;
    bool cells = false;  ///< Some of its patches may be cells of trimmed faces.

    // NOLINTNEXTLINE(modernize-use-nullptr): it sees the 0 that the compiler compares with.
    auto operator<=>(const Variant& other) const = default;
};

using Spirv = std::span<const std::uint32_t>;

Spirv spirv_of(Kernel kernel, const Variant& variant = {}, bool scalar_layout = false);

/// Its file's, as benchmarks and messages give it.
std::string_view name_of(Kernel kernel);

/// The evaluation or mesh shader. `outputs` counts the optional attributes, up to the last one
/// wanted.
Spirv last_stage_spirv(VkShaderStageFlagBits stage, std::uint32_t outputs);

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
    std::array<std::uint32_t, 8> constants_;
    VkSpecializationInfo specialisation_;
    Owned<VkShaderModule> module_;
};

}  // namespace patchloom::gpu
