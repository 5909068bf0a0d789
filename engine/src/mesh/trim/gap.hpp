#pragma once

#include "mesh/trim/raster.hpp"

namespace patchloom::cutting {

/// A vertex of one of a face's pieces, which are counted from its first.
struct GridVertex {
    std::uint32_t piece;
    std::uint32_t vertex;
};

/// The part of a face between its boundary and the grids' triangles that are clear of that.
struct Gap {
    /// Keeps none of the grids' triangles, and only their vertices, unless `keeps_grids`.
    Gap(const Boundary& boundary, const FaceGrid& grid, bool keeps_grids);

    /// Of a face that gets no triangles.
    explicit Gap(const FaceGrid& grid) : covers(grid.layouts.size(), Cover::outside) {}

    std::vector<Cover> covers;                               ///< For each piece.
    std::vector<std::pair<std::uint32_t, glm::uvec3>> kept;  ///< Of pieces that are cut.

    /// In the chart: the boundary's, then the grids', then any that refining adds.
    std::vector<glm::dvec2> points;
    std::vector<GridVertex> from_grids;
    std::vector<glm::uvec2> segments;   ///< The boundary's come first.
    std::vector<glm::uvec3> triangles;  ///< Anticlockwise in the chart.
};

}  // namespace patchloom::cutting
