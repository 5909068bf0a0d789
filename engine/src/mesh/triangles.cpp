// Each side is stitched to the inner grid on its own. So a diagonal runs into every corner, and no
// triangle lies between two sides that meet in a straight line. Two rows are zipped together in
// the order of their segments' midpoints, so no triangle is longer than the longer segments.
#include "mesh/triangles.hpp"

#include <algorithm>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace patchloom {
namespace {

constexpr std::uint32_t next_side(std::uint32_t side, std::uint32_t turns = 1) {
    return (side + turns) % side_count;
}

/// When every rate is 1. Side k's triangle is corners k, k+1 and k+2, and those of
/// two opposite sides make the quad.
OmittedTriangles omitted_from_quad(const PatchSet& set, const Patch& patch) {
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
        if (glm::dot(area, area) <= 1e-24 * glm::dot(first, first) * glm::dot(second, second)) {
            omitted |= 1U << side;
        }
    }
    // The other diagonal would fold a concave quad.
    const bool even_sides =
        std::min(facing_area[0], facing_area[2]) >= std::min(facing_area[1], facing_area[3]);
    return omitted | (even_sides ? 0b1010 : 0b0101);
}

/// How many of a row's `count` segments have their midpoints before that of segment k of `rate`.
std::uint32_t midpoints_before(std::uint32_t k, std::uint32_t rate, std::uint32_t count,
                               bool or_level) {
    return rate == count ? k + (or_level ? 1 : 0)
                         : ((2 * k + 1) * count + rate - (or_level ? 0 : 1)) / (2 * rate);
}

glm::uvec3* write_side(const PatchLayout& layout, std::uint32_t side, std::uint32_t first_vertex,
                       glm::uvec3* out) {
    const auto on_side = [&](std::uint32_t which, std::uint32_t along) {
        return first_vertex + (along < layout.sides[which] ? layout.side_start(which) + along
                                                           : layout.side_start(next_side(which)));
    };
    const std::uint32_t rate = layout.sides[side];
    const std::uint32_t segments = (layout.omitted >> side & 1) == 0 ? rate : 0;
    if (!layout.has_grid()) {
        const std::uint32_t far = next_side(side, 2);
        for (std::uint32_t k = 0; k < segments; ++k) {
            const std::uint32_t apex = midpoints_before(k, rate, layout.sides[far], true);
            *out++ = {on_side(side, k), on_side(side, k + 1),
                      on_side(far, layout.sides[far] - apex)};
        }
        return out;
    }
    const std::uint32_t count = layout.inner_along(side);
    const auto inner_at = [&](std::uint32_t along) {
        return first_vertex +
               layout.inner_vertex(PatchLayout::from_side(side, along, 1, layout.inner));
    };
    const std::uint32_t start = inner_at(0);
    const std::uint32_t stride = inner_at(1) - start;  // Modulo 2³², where it runs backward.
    for (std::uint32_t k = 0; k < segments; ++k) {
        const std::uint32_t apex =
            std::clamp(midpoints_before(k, rate, count, true), 1U, count - 1);
        *out++ = {on_side(side, k), on_side(side, k + 1), start + apex * stride};
    }
    for (std::uint32_t i = 1; i + 1 < count; ++i) {
        *out++ = {on_side(side, midpoints_before(i, count, rate, false)), start + (i + 1) * stride,
                  start + i * stride};
    }
    return out;
}

}  // namespace

PatchLayout lay_out(const PatchSet& set, const Patch& patch,
                    std::array<std::uint32_t, side_count> sides, glm::uvec2 inner) {
    const OmittedTriangles poles = collapsed_sides(set, patch);
    const auto can_span = [&](std::uint32_t axis) {
        return inner[static_cast<int>(axis)] == 1 && sides[axis] == 1 && sides[axis + 2] == 1;
    };
    PatchLayout layout{sides, glm::max(inner, 2U), poles};
    if (can_span(0) && can_span(1)) {
        layout = {sides, inner, omitted_from_quad(set, patch)};
    } else if (can_span(0) && (poles & 0b0101) == 0) {
        layout = {sides, inner, static_cast<OmittedTriangles>(poles | 0b0101)};
    } else if (can_span(1) && (poles & 0b1010) == 0) {
        layout = {sides, inner, static_cast<OmittedTriangles>(poles | 0b1010)};
    }
    layout.omitted = patch.collapsed ? omit_whole_patch : layout.omitted;
    return layout;
}

std::uint32_t triangle_count(const PatchLayout& layout) {
    // The inner cells, and the triangles on the segments round them.
    std::uint32_t count =
        layout.has_grid() ? 2 * (layout.inner.x - 1) * (layout.inner.y - 1) - 2 : 0;
    for (std::uint32_t side = 0; side < side_count; ++side) {
        count += (layout.omitted >> side & 1) == 0 ? layout.sides[side] : 0;
    }
    return layout.omitted == omit_whole_patch ? 0 : count;
}

void write_triangles(const PatchLayout& layout, std::uint32_t first_vertex,
                     std::span<glm::uvec3> triangles) {
    if (triangles.empty()) {
        return;
    }
    glm::uvec3* out = triangles.data();
    for (std::uint32_t side = 0; side < side_count; ++side) {
        out = write_side(layout, side, first_vertex, out);
    }
    if (layout.inner.x < 3 || layout.inner.y < 3) {
        return;
    }
    const std::uint32_t width = layout.inner.x - 1;
    std::uint32_t* const first_row = &out->x;
    const std::uint32_t start = first_vertex + layout.ring_size();
    for (std::uint32_t corner = start; corner + 1 < start + width; ++corner) {
        *out++ = {corner, corner + 1, corner + width + 1};
        *out++ = {corner, corner + width + 1, corner + width};
    }
    // Later rows are the first with a number added, which the compiler vectorises.
    const std::size_t row_size = std::size_t{6} * (width - 1);
    for (std::uint32_t row = 1; row + 2 < layout.inner.y; ++row) {
        std::transform(first_row, first_row + row_size, first_row + row * row_size,
                       [shift = row * width](std::uint32_t index) { return index + shift; });
    }
}

}  // namespace patchloom
