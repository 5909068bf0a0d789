#include "mesh/trim/gap.hpp"

#include <algorithm>
#include <bit>

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>

#include "core/index_table.hpp"
#include "mesh/triangles.hpp"

namespace patchloom::cutting {
namespace {

/// With the triangles that a pole leaves out, so that all of (u,v) is covered.
PatchLayout covering(PatchLayout layout) {
    const bool spans_u = layout.inner.x == 1 && layout.sides[0] == 1 && layout.sides[2] == 1;
    const bool spans_v = layout.inner.y == 1 && layout.sides[1] == 1 && layout.sides[3] == 1;
    layout.omitted = layout.has_grid()                                              ? 0
                     : spans_u && (!spans_v || (layout.omitted & 0b0101) == 0b0101) ? 0b0101
                                                                                    : 0b1010;
    return layout;
}

class GapFinder {
public:
    GapFinder(Gap& gap, const Boundary& boundary, const FaceGrid& grid, bool keeps_grids)
        : gap_(gap), grid_(grid), raster_(boundary, grid.chart_size()), keeps_grids_(keeps_grids) {}

    void find() {
        std::vector<glm::uvec2> cut_cells;
        std::size_t ring_vertices = 0;
        for (glm::uvec2 cell(0); cell.y < grid_.surface.size().y; ++cell.y) {
            for (cell.x = 0; cell.x < grid_.surface.size().x; ++cell.x) {
                const std::uint32_t piece = grid_.surface.patch_at(cell);
                Cover& cover = gap_.covers[piece];
                cover = raster_.cover_of(grid_.to_chart({cell, {0, 0}}),
                                         grid_.to_chart({cell, {1, 1}}));
                if (cover == Cover::cut || (cover == Cover::inside && !keeps_grids_)) {
                    cut_cells.push_back(cell);
                    ring_vertices += grid_.layouts[piece].ring_size();
                }
            }
        }
        rings_.emplace(ring_vertices, ~0U >> 1);
        std::ranges::for_each(cut_cells, [&](glm::uvec2 cell) { cut_piece(cell); });

        // A side that two cut triangles share comes twice.
        const auto ends = [](const Side& side) {
            return std::pair(std::min(side.ends.x, side.ends.y),
                             std::max(side.ends.x, side.ends.y));
        };
        std::ranges::sort(sides_, {}, ends);
        for (std::size_t i = 0; i < sides_.size(); ++i) {
            if (i + 1 < sides_.size() && ends(sides_[i]) == ends(sides_[i + 1])) {
                ++i;
            } else if (sides_[i].faces_inside) {
                gap_.segments.push_back(sides_[i].ends);
            }
        }
    }

private:
    static constexpr std::uint32_t unplaced = ~0U;

    struct Side {
        glm::uvec2 ends;
        bool faces_inside;
    };

    void cut_piece(glm::uvec2 cell) {
        piece_ = grid_.surface.patch_at(cell);
        const PatchLayout& layout = grid_.layouts[piece_];
        places_.resize(layout.vertex_count());
        numbers_.assign(places_.size(), unplaced);
        for (std::uint32_t vertex = 0; vertex < places_.size(); ++vertex) {
            places_[vertex] = grid_.to_chart(
                FaceSurface::Place{cell, grid_.surface.own(layout.parameter(vertex))});
        }
        freed_.assign(places_.size(), !keeps_grids_);
        triangles_.resize(keeps_grids_ ? triangle_count(covering(layout)) : 0);
        write_triangles(covering(layout), 0, triangles_);
        for (const glm::uvec3& t : triangles_) {
            const Cover cover =
                raster_.cover_of(glm::min(places_[t.x], glm::min(places_[t.y], places_[t.z])),
                                 glm::max(places_[t.x], glm::max(places_[t.y], places_[t.z])));
            if (cover == Cover::inside) {
                gap_.kept.emplace_back(piece_, t);
            } else if (cover == Cover::cut) {
                for (int k = 0; k < 3; ++k) {
                    freed_[t[k]] = true;
                    note_side(t[k], t[(k + 1) % 3]);
                }
            }
        }
        for (std::uint32_t vertex = 0; vertex < places_.size(); ++vertex) {
            const glm::dvec2& place = places_[vertex];
            // Where two creases cross there must be a vertex, however near the boundary is.
            const auto nearness = [&] {
                return grid_.is_on_crease(place, 0) && grid_.is_on_crease(place, 1) ? 1e6 : 1;
            };
            if (freed_[vertex] && numbers_[vertex] == unplaced && place.x * place.y > 0 &&
                glm::all(glm::lessThan(place, grid_.chart_size())) &&
                raster_.cover_at(place) != Cover::outside &&
                raster_.is_clear(place, nearness() * grid_.density(cell))) {
                number_of(vertex);
            }
        }
    }

    /// Of a cut triangle. It is a segment if a kept triangle lies beyond it.
    void note_side(std::uint32_t from, std::uint32_t to) {
        const glm::dvec2 along = places_[to] - places_[from];
        const glm::dvec2 middle = places_[from] + along / 2.0;
        const glm::dvec2 outward =
            (grid_.surface.is_turned() ? -1e-5 : 1e-5) * glm::dvec2(along.y, -along.x);
        const bool faces_inside = raster_.cover_at(middle + outward) == Cover::inside;
        if ((faces_inside || raster_.cover_at(middle - outward) == Cover::inside) &&
            can_be_kept(from) && can_be_kept(to)) {
            sides_.push_back({{number_of(from), number_of(to)}, faces_inside});
        }
    }

    /// Whether it touches a square that is inside.
    [[nodiscard]] bool can_be_kept(std::uint32_t vertex) const {
        return std::ranges::any_of(std::array<glm::dvec2, 4>{{{-1, -1}, {1, -1}, {-1, 1}, {1, 1}}},
                                   [&](const glm::dvec2& way) {
                                       return raster_.cover_at(places_[vertex] + 1e-6 * way) ==
                                              Cover::inside;
                                   });
    }

    /// Neighbouring pieces each have a vertex where they meet. The first found stands for both.
    std::uint32_t number_of(std::uint32_t vertex) {
        std::uint32_t& number = numbers_[vertex];
        const glm::dvec2& place = places_[vertex];
        if (number == unplaced && vertex < grid_.layouts[piece_].ring_size()) {
            const std::uint64_t hash =
                hash_combine(hash_combine(0, std::bit_cast<std::uint64_t>(place.x)),
                             std::bit_cast<std::uint64_t>(place.y));
            number =
                rings_->find(hash, [&](std::uint32_t known) { return gap_.points[known] == place; })
                    .value_or(unplaced);
            if (number == unplaced) {
                rings_->insert(hash, static_cast<std::uint32_t>(gap_.points.size()));
            }
        }
        if (number == unplaced) {
            number = static_cast<std::uint32_t>(gap_.points.size());
            gap_.points.push_back(place);
            gap_.from_grids.push_back({piece_, vertex});
        }
        return number;
    }

    Gap& gap_;
    const FaceGrid& grid_;
    Raster raster_;
    bool keeps_grids_;
    std::optional<IndexTable> rings_;
    std::vector<Side> sides_;

    // Of the piece being cut.
    std::uint32_t piece_ = 0;
    std::vector<glm::dvec2> places_;
    std::vector<std::uint32_t> numbers_;
    std::vector<bool> freed_;
    std::vector<glm::uvec3> triangles_;
};

}  // namespace

Gap::Gap(const Boundary& boundary, const FaceGrid& grid, bool keeps_grids)
    : covers(grid.layouts.size(), Cover::cut) {
    points.reserve(boundary.points.size());
    segments.reserve(boundary.points.size());
    for (const Boundary::Point& point : boundary.points) {
        segments.emplace_back(points.size(), point.next);
        points.push_back(point.chart);
    }
    // One point serves for both. The other goes outside the chart, where no triangle can use it.
    if (keeps_grids && !boundary.is_untangled) {
        for (const glm::uvec2& pinch : boundary.pinches()) {
            const std::uint32_t first = segments[pinch.x].x;
            segments[pinch.y].x = segments[boundary.points[pinch.y].previous].y = first;
            points[pinch.y] = -glm::dvec2(1, 1.0 + pinch.y / static_cast<double>(points.size()));
        }
    }
    // With one cell across, as on a plane or a cylinder, no grid has a vertex inside.
    if (std::min(grid.chart_size().x, grid.chart_size().y) > 1) {
        GapFinder(*this, boundary, grid, keeps_grids).find();
    }
}

}  // namespace patchloom::cutting
