#include "mesh/trim/cut_plan.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/format.h>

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

/// The gap's points as vertices of pieces. A point on a crease has a vertex on each side of it, so
/// that the normals stay sharp.
class VertexPlacer {
public:
    struct Vertex {
        std::uint32_t piece;
        std::uint32_t number;  ///< Among the piece's loose vertices, or else among its grid's.
        bool is_loose;
    };

    VertexPlacer(const CutFace& face, FaceGrid& grid)
        : needs_grid(grid.layouts.size()), face_(face), grid_(grid), counts_(grid.layouts.size()) {
        const Gap& gap = face.gap;
        vertices_.reserve(gap.points.size());
        loose.reserve(gap.points.size() - gap.from_grids.size());
        for (std::uint32_t i = 0; i < gap.points.size(); ++i) {
            if (is_from_grid(i)) {
                const GridVertex& own = gap.from_grids[i - face.boundary.points.size()];
                needs_grid[own.piece] = true;
                vertices_.push_back({own.piece, own.vertex, false});
            } else {
                vertices_.push_back(add_loose(i, grid.locate(gap.points[i])));
            }
        }
    }

    Vertex corner(const glm::uvec3& triangle, int k) {
        const std::vector<glm::dvec2>& points = face_.gap.points;
        const std::uint32_t point = triangle[k];
        if (!grid_.is_on_crease(points[point])) {
            return vertices_[point];
        }
        const FaceSurface::Place place = grid_.locate(
            points[point], (points[triangle.x] + points[triangle.y] + points[triangle.z]) / 3.0);
        const std::uint32_t piece = grid_.surface.patch_at(place.cell);
        if (piece == vertices_[point].piece) {
            return vertices_[point];
        }
        if (is_from_grid(point)) {
            needs_grid[piece] = true;
            return {piece, grid_.layouts[piece].ring_vertex(grid_.surface.own(place.share)), false};
        }
        const auto [twin, is_new] = twins_.try_emplace({point, piece});
        return is_new ? twin->second = add_loose(point, place) : twin->second;
    }

    std::vector<std::pair<std::uint32_t, LooseVertex>> loose;  ///< With their pieces.
    std::vector<bool> needs_grid;                              ///< For each piece.

private:
    [[nodiscard]] bool is_from_grid(std::uint32_t point) const {
        return point - face_.boundary.points.size() < face_.gap.from_grids.size();
    }

    Vertex add_loose(std::uint32_t point, const FaceSurface::Place& place) {
        const std::uint32_t piece = grid_.surface.patch_at(place.cell);
        const glm::dvec2& chart = face_.gap.points[point];
        LooseVertex vertex{grid_.surface.own(place.share)};
        if (point < face_.boundary.points.size()) {
            vertex.position = face_.boundary.points[point].position;
        } else if (grid_.is_on_crease(chart)) {
            vertex.position = grid_.surface.at(grid_.locate(chart)).position;
        }
        loose.emplace_back(piece, vertex);
        return {piece, counts_[piece]++, true};
    }

    const CutFace& face_;
    FaceGrid& grid_;
    std::vector<std::uint32_t> counts_;
    std::vector<Vertex> vertices_;
    std::map<std::pair<std::uint32_t, std::uint32_t>, Vertex> twins_;
};

void add_face(const CutFace& face, FaceGrid& grid, FaceExtras& own, Plan& plan) {
    const Gap& gap = face.gap;
    const std::span layouts =
        std::span(plan.layouts).subspan(grid.first_piece, grid.layouts.size());
    VertexPlacer placer(face, grid);
    std::vector<std::array<VertexPlacer::Vertex, 3>> filling;
    filling.reserve(gap.triangles.size());
    const bool turned = grid.surface.is_turned();
    for (const glm::uvec3& t : gap.triangles) {
        if (has_area(t, face.boundary)) {
            filling.push_back({placer.corner(t, 0), placer.corner(t, turned ? 2 : 1),
                               placer.corner(t, turned ? 1 : 2)});
        }
    }
    const std::vector<std::uint32_t> loose_starts =
        sort_by_piece(placer.loose, layouts.size(), own.vertices);
    own.stray = face.flaws.worst;
    own.is_lost = face.is_lost;

    std::vector<bool>& needs_grid = placer.needs_grid;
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
    const auto number = [&](const VertexPlacer::Vertex& vertex) {
        return firsts[vertex.piece] + vertex.number +
               (vertex.is_loose ? layouts[vertex.piece].vertex_count() : 0);
    };
    for (const auto& [a, b, c] : filling) {
        triangles.emplace_back(a.piece, glm::uvec3(number(a), number(b), number(c)));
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
    Cutter cutter(whole, pieces, plan.splits, plan.layouts, allowance, false, threads);
    plan.extras.resize(plan.layouts.size());
    plan.face_extras.resize(cutter.faces.size());
    cutter.for_each(cutter.faces.size(), [&](std::size_t i) {
        add_face(*cutter.faces[i], *cutter.grids[i], plan.face_extras[i], plan);
    });
}

std::string crossing_of(const brep::Face& face, const std::string& part) {
    return fmt::format("face {}{}: its trims cross each other", face.entity.text(),
                       part.empty() ? "" : fmt::format(" of '{}'", part));
}

std::vector<std::string> unmeshed_faces(const Part& part, const Plan& plan) {
    std::vector<std::string> lost;
    const std::span<const brep::Face> faces = brep::trimmed_faces(*part.patches);
    for (std::size_t i = 0; i < std::min(faces.size(), plan.face_extras.size()); ++i) {
        if (plan.face_extras[i].is_lost) {
            const std::uint32_t number = part.patches->patches()[faces[i].first_patch].domain.face;
            lost.push_back(crossing_of(faces[i], part.label_of(number).name));
        }
    }
    return lost;
}

Result<Mesh> with_warnings(const PatchSet& set, Mesh mesh) {
    std::vector<std::string> warnings =
        unmeshed_faces({{std::shared_ptr<void>(), &set}}, *mesh.plan);
    std::ranges::for_each(warnings, [](std::string& face) { face.insert(0, "could not mesh "); });
    return {std::move(mesh), std::move(warnings)};
}

}  // namespace patchloom::cutting
