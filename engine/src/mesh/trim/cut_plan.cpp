#include "mesh/trim/cut_plan.hpp"

#include <algorithm>
#include <numeric>

#include "mesh/trim/cutter.hpp"

namespace patchloom::cutting {
namespace {

/// Sorts things by their pieces, and gives where each piece's start, with the end.
template <class Thing>
std::vector<std::uint32_t> sort_by_piece(const std::vector<std::pair<std::uint32_t, Thing>>& things,
                                         std::size_t pieces, std::vector<Thing>& sorted) {
    std::vector<std::uint32_t> starts(pieces + 2);
    for (const auto& thing : things) {
        ++starts[thing.first + 2];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    sorted.resize(things.size());
    for (const auto& [piece, thing] : things) {
        sorted[starts[piece + 1]++] = thing;
    }
    return starts;
}

bool has_area(const glm::uvec3& t, const Boundary& boundary) {
    const auto are_one = [&](std::uint32_t a, std::uint32_t b) {
        return std::max(a, b) < boundary.points.size() &&
               boundary.points[a].key == boundary.points[b].key;
    };
    return !are_one(t.x, t.y) && !are_one(t.y, t.z) && !are_one(t.z, t.x);
}

/// The gap's points, as vertices of pieces. Loose ones are counted as if there were no grids.
std::vector<GridVertex> place_points(const CutFace& face, const FaceGrid& grid,
                                     std::vector<std::pair<std::uint32_t, LooseVertex>>& loose) {
    const std::size_t boundary_count = face.boundary.points.size();
    std::vector<GridVertex> vertices(face.gap.points.size());
    std::vector<std::uint32_t> counts(grid.layouts.size());
    loose.reserve(vertices.size() - face.gap.from_grids.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        if (i >= boundary_count && i - boundary_count < face.gap.from_grids.size()) {
            vertices[i] = face.gap.from_grids[i - boundary_count];
            continue;
        }
        const FaceSurface::Place place = grid.locate(face.gap.points[i]);
        const std::uint32_t piece = grid.surface.patch_at(place.cell);
        vertices[i] = {piece, counts[piece]++};
        loose.push_back({piece,
                         {grid.surface.own(place.share),
                          i < boundary_count ? std::optional(face.boundary.points[i].position)
                                             : std::nullopt}});
    }
    return vertices;
}

void add_face(const CutFace& face, const FaceGrid& grid, FaceExtras& own, Plan& plan) {
    const Gap& gap = face.gap;
    const std::span layouts =
        std::span(plan.layouts).subspan(grid.first_piece, grid.layouts.size());
    std::vector<std::pair<std::uint32_t, LooseVertex>> loose;
    const std::vector<GridVertex> vertices = place_points(face, grid, loose);
    const std::vector<std::uint32_t> loose_starts =
        sort_by_piece(loose, layouts.size(), own.vertices);

    std::vector<bool> needs_grid(layouts.size());
    std::ranges::for_each(gap.from_grids,
                          [&](const GridVertex& vertex) { needs_grid[vertex.piece] = true; });
    std::ranges::for_each(gap.kept, [&](const auto& kept) { needs_grid[kept.first] = true; });
    std::vector<std::uint32_t> firsts(layouts.size() + 1);
    for (std::size_t i = 0; i < layouts.size(); ++i) {
        if (gap.covers[i] != Cover::inside) {
            layouts[i] = needs_grid[i] ? layouts[i] : PatchLayout{{1, 1, 1, 1}, {1, 1}};
            layouts[i].omitted = omit_whole_patch;
        }
        firsts[i + 1] =
            firsts[i] + layouts[i].vertex_count() + loose_starts[i + 1] - loose_starts[i];
    }

    std::vector<std::pair<std::uint32_t, glm::uvec3>> triangles;
    triangles.reserve(gap.kept.size() + gap.triangles.size());
    for (const auto& [piece, triangle] : gap.kept) {
        triangles.emplace_back(piece, triangle + firsts[piece]);
    }
    const auto number = [&](std::uint32_t point) {
        const auto [piece, vertex] = vertices[point];
        const bool is_loose = point - face.boundary.points.size() >= gap.from_grids.size();
        return firsts[piece] + vertex + (is_loose ? layouts[piece].vertex_count() : 0);
    };
    for (const glm::uvec3& t : gap.triangles) {
        if (has_area(t, face.boundary)) {
            const bool turned = grid.surface.is_turned();
            triangles.emplace_back(
                vertices[t.x].piece,
                glm::uvec3(number(t.x), number(turned ? t.z : t.y), number(turned ? t.y : t.z)));
        }
    }
    const std::vector<std::uint32_t> starts =
        sort_by_piece(triangles, layouts.size(), own.triangles);
    for (std::size_t i = 0; i < layouts.size(); ++i) {
        plan.extras[grid.first_piece + i] = {
            std::span(own.vertices).subspan(loose_starts[i], loose_starts[i + 1] - loose_starts[i]),
            std::span(own.triangles).subspan(starts[i], starts[i + 1] - starts[i]), firsts[i],
            i > 0};
    }
}

}  // namespace

void cut_plan(const PatchSet& whole, const PatchSet& pieces, const Allowance& allowance,
              unsigned threads, Plan& plan) {
    const Cutter cutter(whole, pieces, plan.splits, plan.layouts, allowance, false, threads);
    plan.extras.resize(plan.layouts.size());
    plan.face_extras.resize(cutter.faces.size());
    cutter.for_each(cutter.faces.size(), [&](std::size_t i) {
        add_face(*cutter.faces[i], *cutter.grids[i], plan.face_extras[i], plan);
    });
}

}  // namespace patchloom::cutting
