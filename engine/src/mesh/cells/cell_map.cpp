#include "mesh/cells/cell_map.hpp"

#include <algorithm>
#include <cmath>

namespace patchloom::cells {
namespace {

/// The pcurve's parameters at the side's lower and higher u or v.
glm::dvec2 rising_range(const Cell& cell, std::uint32_t side) {
    const CellSide& own = cell.sides[side];
    return side < 2 ? glm::dvec2(own.from, own.to) : glm::dvec2(own.to, own.from);
}

}  // namespace

CellMap::CellMap(const PatchSet& set, const Cell& cell) : cell_(cell) {
    const brep::Face& face = brep::trimmed_faces(set)[cell.face];
    const Domain& domain = set.patches()[cell.patch].domain;
    for (int axis = 0; axis < 2; ++axis) {
        // An arc's ends have the same value as an angle and as a parameter.
        scale_[axis] = 1 / (domain.max[axis] - domain.min[axis]);
        arcs_[axis] = face.arcs[axis].step;
        end_tangents_[axis] = std::tan(arcs_[axis] / 4);
    }
    for (std::uint32_t side = 0; side < side_count; ++side) {
        if (const TrimmedCurve* const pcurve = cell.sides[side].pcurve) {
            const glm::dvec2 range = rising_range(cell, side);
            ends_[side] = {pcurve->at(range.x), pcurve->at(range.y)};
        }
    }
}

Bow CellMap::bow(std::uint32_t side, double rising) const {
    const TrimmedCurve* const pcurve = cell_.sides[side].pcurve;
    if (pcurve == nullptr) {
        return {};
    }
    const glm::dvec2 range = rising_range(cell_, side);
    const CurvePoint at = pcurve->evaluate(std::lerp(range.x, range.y, rising));
    const auto& [start, end] = ends_[side];
    return {scale_ * (glm::dvec2(at.position) - glm::mix(start, end, rising)),
            scale_ * ((range.y - range.x) * glm::dvec2(at.derivative) - (end - start))};
}

MapPoint CellMap::at(const glm::dvec2& place, const std::array<Bow, side_count>& bows) const {
    MapPoint point = coons_blend(cell_.corners, bows, place);
    point.place = glm::clamp(point.place, 0.0, 1.0);
    for (int axis = 0; axis < 2; ++axis) {
        if (arcs_[axis] != 0) {
            const double at_end = end_tangents_[axis];
            const double tangent = std::tan(arcs_[axis] / 4 * (2 * point.place[axis] - 1));
            point.place[axis] = std::clamp(0.5 + tangent / (2 * at_end), 0.0, 1.0);
            const double slope = (1 + tangent * tangent) * arcs_[axis] / (4 * at_end);
            point.jacobian[0][axis] *= slope;
            point.jacobian[1][axis] *= slope;
        }
    }
    return point;
}

MapPoint CellMap::at(const glm::dvec2& place) const {
    return at(place, {bow(0, place.x), bow(1, place.y), bow(2, place.x), bow(3, place.y)});
}

}  // namespace patchloom::cells
