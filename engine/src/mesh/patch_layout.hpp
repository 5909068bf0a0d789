// How a patch's vertices and triangles are numbered, on every back end; shaders/layout.glsl is the
// GPU's copy. The boundary ring comes first, side after side, and then the inner grid by rows.
// Each side owns its first corner. At level 4:
//
//     12  11  10   9   8        Triangles: for each side, one on each of its segments and
//     13  22  23  24   7        then those between them, which stand on the inner grid;
//     14  19  20  21   6        last, two for each inner cell.
//     15  16  17  18   5
//      0   1   2   3   4        A collapsed side omits those on its segments.
//
// Only a side's own run of vertices and triangles depends on its edge.
#pragma once

#include <array>
#include <cstdint>

#include <glm/vec2.hpp>

#include "patch/side_walk.hpp"

namespace patchloom {

/// Bit k: side k has no triangles on its segments.
using OmittedTriangles = std::uint8_t;
inline constexpr OmittedTriangles omit_whole_patch = 0x1F;

/// Counted in segments from the corner at (u,v) = (0,0).
using GridPoint = glm::uvec2;

struct PatchLayout {
    std::uint32_t level;

    [[nodiscard]] std::uint32_t ring_size() const { return side_count * level; }
    [[nodiscard]] std::uint32_t inner_width() const { return level - 1; }
    [[nodiscard]] std::uint32_t vertex_count() const { return (level + 1) * (level + 1); }

    [[nodiscard]] std::uint32_t inner_vertex(GridPoint point) const {
        return ring_size() + (point.y - 1) * inner_width() + (point.x - 1);
    }

    [[nodiscard]] GridPoint from_side(std::uint32_t side, std::uint32_t along,
                                      std::uint32_t inward = 0) const {
        switch (side) {
            case 0:
                return {along, inward};
            case 1:
                return {level - inward, along};
            case 2:
                return {level - along, level - inward};
            default:
                return {inward, level - along};
        }
    }

    [[nodiscard]] GridPoint grid_point(std::uint32_t vertex) const {
        if (vertex < ring_size()) {
            return from_side(vertex / level, vertex % level);
        }
        vertex -= ring_size();
        return {vertex % inner_width() + 1, vertex / inner_width() + 1};
    }

    /// The patch's own (u,v), from 0 to 1.
    [[nodiscard]] glm::dvec2 parameter(std::uint32_t vertex) const {
        return glm::dvec2(grid_point(vertex)) / static_cast<double>(level);
    }
};

}  // namespace patchloom
