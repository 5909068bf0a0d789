// Each side is stitched to the inner grid on its own. So a diagonal runs into every corner, and no
// triangle lies between two sides that meet in a straight line.
#include "mesh/triangles.hpp"

#include <algorithm>
#include <bit>

#include <glm/geometric.hpp>

namespace patchloom {
namespace {

constexpr std::uint32_t next_side(std::uint32_t side, std::uint32_t turns = 1) {
    return (side + turns) % side_count;
}

/// At level 1 there is no inner grid. Side k's triangle is corners k, k+1 and k+2, and those of
/// two opposite sides make the quad.
OmittedTriangles omitted_at_level_one(const PatchSet& set, const Patch& patch) {
    std::array<glm::dvec3, side_count> corner{};
    for (std::uint32_t side = 0; side < side_count; ++side) {
        corner[side] = set.points()[set.net(patch)[SideWalk(patch, side).at(0)]];
    }
    const glm::dvec3 facing = glm::cross(corner[2] - corner[0], corner[3] - corner[1]);
    std::array<double, side_count> facing_area{};
    OmittedTriangles omitted = 0;
    for (std::uint32_t side = 0; side < side_count; ++side) {
        const glm::dvec3 first = corner[next_side(side)] - corner[side];
        const glm::dvec3 second = corner[next_side(side, 2)] - corner[side];
        const glm::dvec3 area = glm::cross(first, second);
        facing_area[side] = glm::dot(area, facing);
        if (glm::length(area) <= 1e-12 * glm::length(first) * glm::length(second)) {
            omitted |= 1U << side;
        }
    }
    // The other diagonal would fold a concave quad.
    const bool even_sides =
        std::min(facing_area[0], facing_area[2]) >= std::min(facing_area[1], facing_area[3]);
    return omitted | (even_sides ? 0b1010 : 0b0101);
}

}  // namespace

OmittedTriangles omitted_triangles(const PatchSet& set, const Patch& patch, PatchLayout layout) {
    if (patch.collapsed) {
        return omit_whole_patch;
    }
    return layout.level == 1 ? omitted_at_level_one(set, patch) : collapsed_sides(set, patch);
}

std::uint32_t triangle_count(PatchLayout layout, OmittedTriangles omitted) {
    if (omitted == omit_whole_patch) {
        return 0;
    }
    const std::uint32_t level = layout.level;
    const std::uint32_t all = level == 1 ? side_count : 2 * level * level;
    return all - level * static_cast<std::uint32_t>(std::popcount(omitted));
}

void write_triangles(PatchLayout layout, OmittedTriangles omitted, std::uint32_t first_vertex,
                     std::span<glm::uvec3> triangles) {
    if (triangles.empty()) {
        return;
    }
    const std::uint32_t level = layout.level;
    glm::uvec3* out = triangles.data();
    for (std::uint32_t side = 0; side < side_count; ++side) {
        const auto outer = [&](std::uint32_t along) {
            return first_vertex + (along < level ? side * level + along : next_side(side) * level);
        };
        const auto inner = [&](std::uint32_t along) {
            return first_vertex + (level == 1
                                       ? next_side(side, 2)
                                       : layout.inner_vertex(layout.from_side(side, along, 1)));
        };
        if ((omitted >> side & 1) == 0) {
            for (std::uint32_t k = 0; k < level; ++k) {
                *out++ = {outer(k), outer(k + 1), inner(std::min(k + 1, level - 1))};
            }
        }
        for (std::uint32_t k = 1; k + 1 < level; ++k) {
            *out++ = {outer(k), inner(k + 1), inner(k)};
        }
    }
    const std::uint32_t width = layout.inner_width();
    for (std::uint32_t row = 1; row < width; ++row) {
        const std::uint32_t row_start = first_vertex + layout.inner_vertex({1, row});
        for (std::uint32_t corner = row_start; corner + 1 < row_start + width; ++corner) {
            *out++ = {corner, corner + 1, corner + width + 1};
            *out++ = {corner, corner + width + 1, corner + width};
        }
    }
}

}  // namespace patchloom
