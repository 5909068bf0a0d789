#pragma once

#include <span>

#include <glm/vec3.hpp>

#include "mesh/patch_layout.hpp"

namespace patchloom {

/// The layout with these rates, or with inner ones raised to 2 where the sides need a grid.
PatchLayout lay_out(const PatchSet& set, const Patch& patch,
                    std::array<std::uint32_t, side_count> sides, glm::uvec2 inner);

std::uint32_t triangle_count(const PatchLayout& layout);

/// `triangles` must hold triangle_count(layout).
void write_triangles(const PatchLayout& layout, std::uint32_t first_vertex,
                     std::span<glm::uvec3> triangles);

}  // namespace patchloom
