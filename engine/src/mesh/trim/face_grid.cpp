#include "mesh/trim/face_grid.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace patchloom::cutting {

FaceGrid::FaceGrid(const brep::Face& face, const PatchSet& pieces,
                   std::span<const PatchLayout> all_layouts, std::uint32_t first,
                   std::uint32_t piece_count)
    : surface(pieces, first, piece_count),
      first_piece(first),
      layouts(all_layouts.subspan(first, piece_count)),
      face_(&face) {
    const glm::uvec2 size = surface.size();
    for (int axis = 0; axis < 2; ++axis) {
        lines_[axis].reserve(size[axis] + 1);
        lines_[axis].push_back(0);
        for (glm::uvec2 cell(0); cell[axis] < size[axis]; ++cell[axis]) {
            double sum = 0;
            for (cell[1 - axis] = 0; cell[1 - axis] < size[1 - axis]; ++cell[1 - axis]) {
                sum += layouts[surface.patch_at(cell)].inner[axis];
            }
            lines_[axis].push_back(lines_[axis].back() + std::round(sum / size[1 - axis]));
        }
    }
    const Patch& patch = pieces.patches()[first];
    const auto corner = [&](std::uint32_t side) {
        return pieces.points()[pieces.net(patch)[SideWalk(patch, side).at(0)]];
    };
    const glm::dvec2 lengths(
        glm::distance(corner(0), corner(1)) + glm::distance(corner(3), corner(2)),
        glm::distance(corner(0), corner(3)) + glm::distance(corner(1), corner(2)));
    is_plane = piece_count == 1 && pieces.net(patch).size() == 4 && !patch.rational &&
               glm::distance(corner(1) - corner(0), corner(2) - corner(3)) <=
                   1e-10 * (lengths.x + lengths.y);
    // Along a straight direction, triangles may as well be as long as they like.
    constexpr double squashed = 1.0 / 8;
    if ((is_plane || chart_size() == glm::dvec2(1)) && lengths.x * lengths.y > 0) {
        aspect = glm::max(lengths / std::max(lengths.x, lengths.y), 1e-4);
    } else {
        aspect = {chart_size().x == 1 ? squashed : 1, chart_size().y == 1 ? squashed : 1};
    }
}

void FaceGrid::follow_pcurves() {
    for (int axis = 0; axis < 2; ++axis) {
        for (const double line : surface.lines(axis)) {
            pcurve_lines_[axis].push_back(face_->arcs[axis].to_angle(line));
        }
    }
}

glm::dvec2 FaceGrid::snapped_to_chart(glm::dvec2 uv) const {
    glm::dvec2 chart = to_chart(uv);
    for (int axis = 0; axis < 2; ++axis) {
        const auto near = first_reaching(creases(axis), uv[axis]);
        if (near != creases(axis).end() && near->value - near->reach <= uv[axis]) {
            chart[axis] = crease_charts_[axis][near - creases(axis).begin()];
        }
    }
    return chart;
}

FaceSurface::Place FaceGrid::locate(const glm::dvec2& point, const glm::dvec2& toward) const {
    FaceSurface::Place place = locate(point);
    for (int axis = 0; axis < 2; ++axis) {
        if (toward[axis] < point[axis] && is_on_crease(point, axis)) {
            --place.cell[axis];
            place.share[axis] = 1;
        }
    }
    return place;
}

}  // namespace patchloom::cutting
