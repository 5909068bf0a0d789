#include "gpu/kernels.hpp"

#include "patchloom_gpu_spirv.hpp"

namespace patchloom::gpu {
namespace {

// The last four are far from the numbers that a host's own stage is likely to use.
constexpr std::array<VkSpecializationMapEntry, 8> constant_places{{{0, 0, 4},
                                                                   {1, 4, 4},
                                                                   {2, 8, 4},
                                                                   {3, 12, 4},
                                                                   {100, 16, 4},
                                                                   {101, 20, 4},
                                                                   {102, 24, 4},
                                                                   {103, 28, 4}}};

struct NamedSpirv {
    std::string_view name;
    Spirv code;
};

NamedSpirv find(Kernel kernel, const Variant& variant, bool scalar_layout) {
    const std::size_t layout = scalar_layout ? 1 : 0;
    const std::size_t both = layout + (variant.highest_degree > highest_unrolled_degree ? 2 : 0);
    const auto in_kernel_order = std::to_array<NamedSpirv>({
        {"side_vertices", spirv::side_vertices_comp[both]},
        {"inner_vertices", spirv::inner_vertices_comp[both]},
        {"small_patches", spirv::small_patches_comp[layout]},
        {"limit_normals", spirv::limit_normals_comp[layout]},
        {"side_triangles", spirv::side_triangles_comp[layout]},
        {"inner_triangles", spirv::inner_triangles_comp[layout]},
        {"labels", spirv::labels_comp},
        {"tangents", spirv::tangents_comp[0]},
        {"tile_borders", spirv::tile_borders_comp[0]},
        {"cell_vertices", spirv::cell_vertices_comp[layout]},
        {"edge_lines", spirv::edge_lines_comp},
        {"tile.vert", spirv::tile_vert},
        {"tile.tesc", spirv::tile_tesc},
        {"tile.task", spirv::tile_task},
        {"loose_vertices", spirv::loose_vertices_comp},
        {"tangents, loose", spirv::tangents_comp[1]},
        {"listed_triangles", spirv::listed_triangles_comp},
        {"stencils", spirv::stencils_comp},
        {"patch_bounds", spirv::patch_bounds_comp},
        {"cluster_bounds", spirv::cluster_bounds_comp},
        {"prototype_bounds", spirv::prototype_bounds_comp},
        {"cull_instances", spirv::cull_instances_comp},
        {"count_cut_instances", spirv::count_cut_instances_comp},
        {"scan_cut_instances", spirv::scan_cut_instances_comp},
        {"list_cut_instances", spirv::list_cut_instances_comp},
        {"cull_clusters", spirv::cull_clusters_comp},
        {"scan_clusters", spirv::scan_clusters_comp},
        {"list_patches", spirv::list_patches_comp},
        {"cull_patches", spirv::cull_patches_comp},
        {"cull_tiles", spirv::cull_tiles_comp},
        {"count_output", spirv::count_output_comp},
        {"scan_output", spirv::scan_output_comp},
        {"write_plans", spirv::write_plans_comp},
        {"write_tasks", spirv::write_tasks_comp},
        {"write_draws", spirv::write_draws_comp},
        {"place_shared", spirv::place_shared_comp},
        {"pyramid_base", spirv::pyramid_base_comp[0]},
        {"pyramid_base, multisampled", spirv::pyramid_base_comp[1]},
        {"pyramid_level", spirv::pyramid_level_comp},
        {"recull", spirv::recull_comp},
        {"triangle_soup", spirv::triangle_soup_comp},
        {"ray_instances", spirv::ray_instances_comp},
    });
    static_assert(in_kernel_order.size() == kernel_count);
    return in_kernel_order[static_cast<std::size_t>(kernel)];
}

}  // namespace

Spirv spirv_of(Kernel kernel, const Variant& variant, bool scalar_layout) {
    return find(kernel, variant, scalar_layout).code;
}

std::string_view name_of(Kernel kernel) {
    return find(kernel, {}, false).name;
}

Spirv last_stage_spirv(VkShaderStageFlagBits stage, std::uint32_t outputs) {
    return (stage == VK_SHADER_STAGE_MESH_BIT_EXT ? spirv::tile_mesh : spirv::tile_tese)[outputs];
}

Shader::Shader(const DeviceApi& vk, Spirv code, Variant variant, bool software)
    : constants_{software,          variant.rational,     variant.live,
                 variant.compact,   variant.exact_degree, variant.highest_degree,
                 variant.keeps_net, variant.cells},
      specialisation_{constant_places.size(), constant_places.data(), sizeof(constants_),
                      constants_.data()} {
    const VkShaderModuleCreateInfo info{.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                        .codeSize = code.size_bytes(),
                                        .pCode = code.data()};
    module_ = vk.make(vk.vkCreateShaderModule, vk.vkDestroyShaderModule, info, "loading a shader");
}

VkPipelineShaderStageCreateInfo Shader::stage(VkShaderStageFlagBits stage) const {
    return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = stage,
            .module = module_.get(),
            .pName = "main",
            .pSpecializationInfo = &specialisation_};
}

}  // namespace patchloom::gpu
