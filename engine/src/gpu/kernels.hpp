#pragma once

#include <cstdint>
#include <span>

#include "gpu/shader_interface.hpp"

namespace patchloom::gpu {

enum class Kernel {
    edge_positions,
    side_normals,
    inner_vertices,
    limit_normals,
    side_triangles,
    inner_triangles,
    uvs,
};

/// The embedded SPIR-V. Only the first three kernels have a variant for each class.
std::span<const std::uint32_t> spirv_of(Kernel kernel, DegreeClass degrees, bool scalar_layout);

}  // namespace patchloom::gpu
