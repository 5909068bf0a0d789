#pragma once

#include <algorithm>

#include "mesh/patch_layout.hpp"
#include "patch/brep.hpp"
#include "patch/face_surface.hpp"
#include "patch/iso_lines.hpp"

namespace patchloom::cutting {

/// A trimmed face's pieces, with their rates. Its "chart" is (u,v) stretched so that a cell of
/// their grids is about one unit each way, and the lines between pieces lie on whole numbers.
class FaceGrid {
public:
    FaceGrid(const brep::Face& face, const PatchSet& pieces,
             std::span<const PatchLayout> all_layouts, std::uint32_t first_piece,
             std::uint32_t piece_count);

    [[nodiscard]] glm::dvec2 to_chart(const FaceSurface::Place& place) const {
        const auto along = [&](int axis) {
            const double* const line = &lines_[axis][place.cell[axis]];
            return line[0] + place.share[axis] * (line[1] - line[0]);
        };
        return {along(0), along(1)};
    }
    /// From the (u,v) of the face's pcurves.
    [[nodiscard]] glm::dvec2 to_chart(const glm::dvec2& uv) const {
        return to_chart(pcurve_lines_[0].empty() ? surface.locate(face_->on_patches(uv))
                                                 : FaceSurface::locate(pcurve_lines_, uv));
    }

    /// From now on the chart runs evenly with the pcurves' (u,v), and so with angles, and not with
    /// the parameters of rational arcs.
    void follow_pcurves();

    /// After that: the lines between the pieces, in the pcurves' (u,v).
    [[nodiscard]] std::span<const double> pcurve_lines(int axis) const {
        return pcurve_lines_[axis];
    }

    [[nodiscard]] FaceSurface::Place locate(const glm::dvec2& point) const {
        return FaceSurface::locate(lines_, point);
    }
    [[nodiscard]] glm::dvec2 chart_size() const { return {lines_[0].back(), lines_[1].back()}; }

    /// How many of that piece's own cells lie in one unit.
    [[nodiscard]] glm::dvec2 density(glm::uvec2 cell) const {
        return glm::dvec2(layouts[surface.patch_at(cell)].inner) /
               (to_chart({cell, {1, 1}}) - to_chart({cell, {0, 0}}));
    }

    /// Makes a crease of one of the surface's lines. Those along an axis must come in order.
    void add_crease(int axis, std::uint32_t line, double reach) {
        creases_[axis].push_back({face_->arcs[axis].to_angle(surface.lines(axis)[line]), reach});
        crease_charts_[axis].push_back(lines_[axis][line]);
    }
    [[nodiscard]] std::span<const IsoLine> creases(int axis) const { return creases_[axis]; }

    /// For a point of a trim: exactly on any crease that it is within reach of.
    [[nodiscard]] glm::dvec2 snapped_to_chart(glm::dvec2 uv) const;

    /// Whether the point's coordinate along `axis` is a crease's.
    [[nodiscard]] bool is_on_crease(const glm::dvec2& point, int axis) const {
        return std::ranges::binary_search(crease_charts_[axis], point[axis]);
    }
    [[nodiscard]] bool is_on_crease(const glm::dvec2& point) const {
        return is_on_crease(point, 0) || is_on_crease(point, 1);
    }
    [[nodiscard]] bool is_along_crease(const glm::dvec2& from, const glm::dvec2& to) const {
        return (from.x == to.x && is_on_crease(from, 0)) ||
               (from.y == to.y && is_on_crease(from, 1));
    }

    /// A point on a crease is taken to be in the piece on the side of `toward`.
    [[nodiscard]] FaceSurface::Place locate(const glm::dvec2& point,
                                            const glm::dvec2& toward) const;

    FaceSurface surface;
    std::uint32_t first_piece;
    std::span<const PatchLayout> layouts;
    bool is_plane = false;  ///< One flat parallelogram, on which any triangle is exact.

    /// Scales the chart for the triangulator, whose triangles are as round as can be.
    glm::dvec2 aspect{1};

private:
    const brep::Face* face_;
    std::array<std::vector<double>, 2> lines_;
    std::array<std::vector<double>, 2> pcurve_lines_;
    std::array<std::vector<IsoLine>, 2> creases_;
    std::array<std::vector<double>, 2> crease_charts_;
};

}  // namespace patchloom::cutting
