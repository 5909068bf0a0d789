// From a cell's unit square to its patch's. shaders/cells/cell_map.glsl is the device's copy.
#pragma once

#include <glm/mat2x2.hpp>

#include "mesh/cells/cells.hpp"

namespace patchloom::cells {

/// How far a side is from its chord, and the derivative of that. Both run with rising u or v.
struct Bow {
    glm::dvec2 offset{0};
    glm::dvec2 slope{0};
};

struct MapPoint {
    glm::dvec2 place;
    glm::dmat2 jacobian;
};

/// The bilinearly blended Coons patch, given each side's bow at this u or v.
inline MapPoint coons_blend(const std::array<glm::dvec2, side_count>& corners,
                            const std::array<Bow, side_count>& bows, const glm::dvec2& at) {
    const glm::dvec2 low = glm::mix(corners[0], corners[1], at.x) + bows[0].offset;
    const glm::dvec2 high = glm::mix(corners[3], corners[2], at.x) + bows[2].offset;
    const glm::dvec2 by_u = glm::mix(corners[1] - corners[0] + bows[0].slope,
                                     corners[2] - corners[3] + bows[2].slope, at.y);
    return {glm::mix(low, high, at.y) + glm::mix(bows[3].offset, bows[1].offset, at.x),
            {by_u + bows[1].offset - bows[3].offset,
             high - low + glm::mix(bows[3].slope, bows[1].slope, at.x)}};
}

class CellMap {
public:
    CellMap(const PatchSet& set, const Cell& cell);

    /// At that u or v of the cell.
    [[nodiscard]] Bow bow(std::uint32_t side, double rising) const;

    /// In the patch's own (u,v), which are those of its net.
    [[nodiscard]] MapPoint at(const glm::dvec2& place,
                              const std::array<Bow, side_count>& bows) const;
    [[nodiscard]] MapPoint at(const glm::dvec2& place) const;

    /// Multiplies a step of the face's pcurves into one of the cell's corners.
    [[nodiscard]] const glm::dvec2& scale() const { return scale_; }

    /// The angle that the patch turns through each way, if it is made of arcs; otherwise 0.
    [[nodiscard]] const glm::dvec2& arcs() const { return arcs_; }

private:
    const Cell& cell_;
    glm::dvec2 scale_{1};
    glm::dvec2 arcs_{0};
    glm::dvec2 end_tangents_{0};
    std::array<std::array<glm::dvec2, 2>, side_count> ends_{};  // Of the pcurves, rising.
};

}  // namespace patchloom::cells
