// A face's boundary as curves in its chart, and whether a cell with some of them as sides would
// fold.
#pragma once

#include <optional>

#include "mesh/cells/cell_map.hpp"
#include "mesh/trim/boundary.hpp"

namespace patchloom::cells {

inline constexpr std::uint32_t none = ~0U;

using EdgeSamples = std::span<const std::vector<cutting::EdgeSample>>;

/// One side of a triangle or a cell, which runs to where the next starts.
struct HalfEdge {
    std::uint32_t from = none;
    std::uint32_t twin = none;     ///< 3 × a triangle + its side.
    std::uint32_t segment = none;  ///< Of the boundary.
    bool is_backward = false;      ///< Against that segment.
};

/// A three-sided cell's side 2 starts where side 3 does.
using Sides = std::array<HalfEdge, side_count>;

/// The chart has one unit for each patch, and is mirrored if the patches' u runs against the
/// face's. So what is anticlockwise in it faces outward.
class Outline {
public:
    /// `rounding` is the least length in space that matters.
    Outline(const brep::Brep& body, const cutting::FaceGrid& face_grid, cutting::Boundary polygons,
            EdgeSamples samples, double rounding);

    static constexpr int intervals = 6;

    /// What a segment of the boundary stands for.
    struct Arc {
        std::uint32_t edge = 0;
        std::uint32_t piece = 0;  ///< It joins this sample of the edge and the next.
        double from = 0;          ///< The parameters at the segment's start and end.
        double to = 0;
        const TrimmedCurve* pcurve = nullptr;  ///< Null if it is straight and even in the chart.
        bool is_curved = false;                ///< In space.
        bool is_pole = false;
        double turn = 0;  ///< The most that it heads away from its chord, as a sine.
        std::array<Bow, intervals + 1> bows{};
    };

    /// The Jacobian keeps its sign, and it stays in one patch.
    [[nodiscard]] bool is_unfolded(const Sides& sides) const;

    /// It bows outward, and keeps turning that way.
    [[nodiscard]] bool is_convex(const HalfEdge& side, std::uint32_t to) const;

    /// The cosine of the angle between the tangents where side `into` ends and `out` starts.
    [[nodiscard]] double corner_cosine(const HalfEdge& into, const HalfEdge& out,
                                       std::uint32_t to) const;

    [[nodiscard]] glm::dvec2 mirrored(const glm::dvec2& chart) const {
        return {grid.surface.is_turned() ? grid.chart_size().x - chart.x : chart.x, chart.y};
    }

    /// The corner of the patch that holds this point.
    [[nodiscard]] glm::dvec2 square_of(const glm::dvec2& point) const {
        return glm::clamp(glm::floor(point), glm::dvec2(0), grid.chart_size() - 1.0);
    }

    const cutting::FaceGrid& grid;
    cutting::Boundary boundary;
    std::vector<Arc> arcs;
    std::vector<glm::dvec2> points;  ///< The boundary's come first.

private:
    void bend(Arc& arc, const TrimmedCurve& pcurve, const glm::dvec2& chord) const;

    /// At step k of the side, the way that it runs.
    [[nodiscard]] Bow bow_of(const HalfEdge& side, int k) const;
};

inline double cross_product(const glm::dvec2& a, const glm::dvec2& b) {
    return a.x * b.y - a.y * b.x;
}

}  // namespace patchloom::cells
