#include "gpu/kernels.hpp"

#include "patchloom_gpu_spirv.hpp"

namespace patchloom::gpu {

std::span<const std::uint32_t> spirv_of(Kernel kernel, DegreeClass degrees, bool scalar_layout) {
    const std::size_t layout = scalar_layout ? 1 : 0;
    const std::size_t both = layout * degree_classes.size() + static_cast<std::size_t>(degrees);
    switch (kernel) {
        case Kernel::edge_positions:
            return spirv::edge_positions_comp[both];
        case Kernel::side_normals:
            return spirv::side_normals_comp[both];
        case Kernel::inner_vertices:
            return spirv::inner_vertices_comp[both];
        case Kernel::limit_normals:
            return spirv::limit_normals_comp[layout];
        case Kernel::side_triangles:
            return spirv::side_triangles_comp[layout];
        case Kernel::inner_triangles:
            return spirv::inner_triangles_comp[layout];
        case Kernel::uvs:
            return spirv::uvs_comp;
    }
    return {};
}

}  // namespace patchloom::gpu
