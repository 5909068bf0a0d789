// Pairs a face's triangles into four-sided cells where it can, longest common side first.
#include "mesh/cells/face_cells.hpp"

#include <algorithm>

namespace patchloom::cells {
namespace {

/// A cosine. With a corner wider than 160°, two three-sided cells make better triangles.
constexpr double widest_corner = -0.94;

class CellMaker {
public:
    CellMaker(const PatchSet& set, std::uint32_t face, const FaceMesh& mesh,
              cutting::FaceGrid& grid, const SharedNumbers& shared)
        : set_(set),
          face_(face),
          mesh_(mesh),
          outline_(mesh.outline),
          grid_(grid),
          shared_(shared),
          point_numbers_(outline_.points.size(), none),
          edge_numbers_(3 * std::size_t{mesh.triangle_count()}, none) {}

    Cells make() && {
        std::vector<std::pair<double, std::uint32_t>> diagonals;
        for (std::uint32_t half = 0; half < edge_numbers_.size(); ++half) {
            if (mesh_.is_free(half) && half < mesh_.half(half).twin) {
                diagonals.emplace_back(-mesh_.length_of(half), half);
            }
        }
        std::ranges::sort(diagonals);
        std::vector<bool> is_taken(mesh_.triangle_count());
        for (const auto& [length, half] : diagonals) {
            const std::uint32_t twin = mesh_.half(half).twin;
            if (!is_taken[half / 3] && !is_taken[twin / 3] && add_pair(half, twin)) {
                is_taken[half / 3] = is_taken[twin / 3] = true;
            }
        }
        for (std::uint32_t triangle = 0; triangle < is_taken.size(); ++triangle) {
            if (!is_taken[triangle]) {
                add_triangle(triangle);
            }
        }
        std::stable_sort(made_.cells.begin(), made_.cells.end(),
                         [](const Cell& a, const Cell& b) { return a.patch < b.patch; });
        return std::move(made_);
    }

private:
    using Halves = std::array<std::uint32_t, side_count>;

    bool add_pair(std::uint32_t half, std::uint32_t twin) {
        // So that the diagonal runs from corner 0 to corner 2, as that of the coarsest mesh does.
        const Halves halves{FaceMesh::next(twin), FaceMesh::next(twin, 2), FaceMesh::next(half),
                            FaceMesh::next(half, 2)};
        Sides sides;
        std::ranges::transform(halves, sides.begin(),
                               [&](std::uint32_t k) { return mesh_.half(k); });
        for (std::uint32_t k = 0; k < side_count; ++k) {
            if ((grid_.is_plane && mesh_.is_curved(sides[k])) ||
                outline_.corner_cosine(sides[k], sides[(k + 1) % 4], sides[(k + 2) % 4].from) <
                    widest_corner) {
                return false;
            }
        }
        if (!outline_.is_unfolded(sides)) {
            return false;
        }
        Cell cell = placed(sides);
        for (std::uint32_t k = 0; k < side_count; ++k) {
            cell.sides[k] = side_on(halves[k]);
        }
        made_.cells.push_back(cell);
        return true;
    }

    void add_triangle(std::uint32_t triangle) {
        const Arrangement arranged = mesh_.arrangement_of(triangle);
        const std::uint32_t base = 3 * triangle + arranged.base;
        Cell cell = placed(mesh_.sides_from(base));
        cell.form = arranged.is_fan ? CellForm::fan : CellForm::general;
        cell.folds = arranged.folds;
        for (const std::uint32_t side : {0, 1, 3}) {
            const std::uint32_t half = FaceMesh::next(base, std::min(side, 2U));
            cell.sides[side] =
                (arranged.lenses >> half % 3 & 1) != 0 ? add_lens(half) : side_on(half);
        }
        cell.sides[2] = apex_at(mesh_.half(FaceMesh::next(base, 2)).from);
        made_.cells.push_back(cell);
    }

    /// Returns the side that the triangle has in the curve's place.
    CellSide add_lens(std::uint32_t half) {
        const HalfEdge& curve = mesh_.half(half);
        const HalfEdge end{mesh_.half(FaceMesh::next(half)).from};
        Cell cell = placed({curve, end, end, end});
        cell.form = CellForm::lens;
        const std::uint32_t chord = add_edge(CellEdge::Kind::segment, curve.from, end.from);
        cell.sides = {side_on(half), apex_at(end.from), apex_at(end.from), {chord, true}};
        made_.cells.push_back(cell);
        return {chord};
    }

    [[nodiscard]] Cell placed(const Sides& sides) const {
        glm::dvec2 centre(0);
        for (const HalfEdge& side : sides) {
            centre += outline_.points[side.from] / 4.0;
        }
        const glm::dvec2 square = outline_.square_of(centre);
        const glm::uvec2 place(outline_.mirrored(square + 0.5));
        Cell cell{face_,
                  brep::trimmed_faces(set_)[face_].first_patch + grid_.surface.patch_at(place)};
        for (std::uint32_t k = 0; k < side_count; ++k) {
            cell.corners[k] = outline_.points[sides[k].from] - square;
        }
        return cell;
    }

    CellSide side_on(std::uint32_t half) {
        const HalfEdge& side = mesh_.half(half);
        if (side.segment != none) {
            const Outline::Arc& arc = outline_.arcs[side.segment];
            const bool is_against = outline_.boundary.points[side.segment].coedge->is_backward;
            return {shared_.first_edges[arc.edge] + arc.piece, is_against != side.is_backward,
                    arc.pcurve, side.is_backward ? arc.to : arc.from,
                    side.is_backward ? arc.from : arc.to};
        }
        if (side.twin != none && edge_numbers_[side.twin] != none) {
            return {edge_numbers_[side.twin], true};
        }
        const std::uint32_t to = mesh_.half(FaceMesh::next(half)).from;
        edge_numbers_[half] = add_edge(
            grid_.is_plane ? CellEdge::Kind::segment : CellEdge::Kind::on_patch, side.from, to);
        return {edge_numbers_[half]};
    }

    CellSide apex_at(std::uint32_t point) {
        return {add_edge(CellEdge::Kind::point, point, point)};
    }

    std::uint32_t add_edge(CellEdge::Kind kind, std::uint32_t from, std::uint32_t to) {
        CellEdge edge{.kind = kind, .ends = {number_of(from), number_of(to)}};
        if (kind != CellEdge::Kind::point && edge.ends[0] == edge.ends[1]) {
            // It goes right round, or else it joins the two ends of an edge that is a point.
            const glm::dvec3 middle =
                on_surface((outline_.points[from] + outline_.points[to]) / 2.0);
            const bool is_ring = kind == CellEdge::Kind::on_patch &&
                                 glm::distance(middle, on_surface(outline_.points[from])) >
                                     1e-5 * set_.bounds().diagonal();
            edge.kind = is_ring ? kind : CellEdge::Kind::point;
            edge.least_rate = is_ring ? 3 : 1;
        }
        made_.edges.push_back(edge);
        return shared_.edge_count + static_cast<std::uint32_t>(made_.edges.size() - 1);
    }

    glm::dvec3 on_surface(const glm::dvec2& point) {
        const FaceSurface::Place place = grid_.locate(outline_.mirrored(point));
        glm::dvec2 uv(0);
        for (int axis = 0; axis < 2; ++axis) {
            const double* const line = &grid_.pcurve_lines(axis)[place.cell[axis]];
            uv[axis] = std::lerp(line[0], line[1], place.share[axis]);
        }
        return grid_.surface.position(brep::trimmed_faces(set_)[face_].on_patches(uv));
    }

    std::uint32_t number_of(std::uint32_t point) {
        if (point < outline_.boundary.points.size()) {
            const cutting::PointKey key = outline_.boundary.points[point].key;
            const auto low = static_cast<std::uint32_t>(key);
            return key >> 32 == 0 ? low : shared_.first_points[(key >> 32) - 1] + low - 1;
        }
        if (point_numbers_[point] == none) {
            point_numbers_[point] =
                shared_.point_count + static_cast<std::uint32_t>(made_.points.size());
            made_.points.push_back(on_surface(outline_.points[point]));
        }
        return point_numbers_[point];
    }

    const PatchSet& set_;
    std::uint32_t face_;
    const FaceMesh& mesh_;
    const Outline& outline_;
    cutting::FaceGrid& grid_;
    const SharedNumbers& shared_;
    std::vector<std::uint32_t> point_numbers_;
    std::vector<std::uint32_t> edge_numbers_;  // For each half-edge that has made one.
    Cells made_;
};

}  // namespace

Cells cells_of_face(const PatchSet& set, std::uint32_t face, const FaceMesh& mesh,
                    cutting::FaceGrid& grid, const SharedNumbers& shared) {
    return CellMaker(set, face, mesh, grid, shared).make();
}

}  // namespace patchloom::cells
