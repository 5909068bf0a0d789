#include "gpu/kernels.hpp"

#include "patchloom_gpu_spirv.hpp"

namespace patchloom::gpu {

std::span<const std::uint32_t> spirv_of(Kernel kernel, DegreeClass degrees) {
    using Variants = std::array<std::span<const std::uint32_t>, degree_classes.size()>;
    const auto pick = [&](const Variants& variants) {
        return variants[static_cast<std::size_t>(degrees)];
    };
    switch (kernel) {
        case Kernel::edge_positions:
            return pick({spirv::edge_positions_comp_2, spirv::edge_positions_comp_3,
                         spirv::edge_positions_comp});
        case Kernel::side_normals:
            return pick(
                {spirv::side_normals_comp_2, spirv::side_normals_comp_3, spirv::side_normals_comp});
        case Kernel::inner_vertices:
            return pick({spirv::inner_vertices_comp_2, spirv::inner_vertices_comp_3,
                         spirv::inner_vertices_comp});
        case Kernel::limit_normals:
            return spirv::limit_normals_comp;
        case Kernel::side_triangles:
            return spirv::side_triangles_comp;
        case Kernel::inner_triangles:
            return spirv::inner_triangles_comp;
        case Kernel::uvs:
            return spirv::uvs_comp;
    }
    return {};
}

}  // namespace patchloom::gpu
