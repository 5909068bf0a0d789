#pragma once

#include <span>

#include <glm/vec3.hpp>

#include "mesh/patch_layout.hpp"

namespace patchloom {

/// Which of the patch's triangles would have no area.
OmittedTriangles omitted_triangles(const PatchSet& set, const Patch& patch, PatchLayout layout);

std::uint32_t triangle_count(PatchLayout layout, OmittedTriangles omitted);

/// `triangles` must hold triangle_count(layout, omitted).
void write_triangles(PatchLayout layout, OmittedTriangles omitted, std::uint32_t first_vertex,
                     std::span<glm::uvec3> triangles);

}  // namespace patchloom
