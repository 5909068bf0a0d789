#pragma once

#include "mesh/trim/edge_samples.hpp"

namespace patchloom::cutting {

/// The same for the same point of the model, in every face: a vertex, or a sample of an edge.
using PointKey = std::uint64_t;

/// A face's loops as polygons in its chart. Segment i starts at point i.
struct Boundary {
    Boundary(const brep::Brep& body, const brep::Face& face, const FaceGrid& grid,
             std::span<const std::vector<EdgeSample>> samples);

    struct Point {
        glm::dvec2 chart;
        glm::dvec3 position;
        PointKey key;
        const brep::Coedge* coedge;  ///< Of its segment,
        std::uint32_t sample;        ///< which joins this sample and the one after it.
        std::uint32_t next;
        std::uint32_t previous = 0;
    };

    /// Moves points in the chart, but not in space, until no segments cross. They do where a file's
    /// curves overlap within its own tolerance. False if it fails.
    bool untangle(const glm::dvec2& aspect, bool may_untwist);

    /// Pairs of points where loops meet at a vertex, or one passes it twice.
    [[nodiscard]] std::vector<glm::uvec2> pinches() const;

    [[nodiscard]] Extent extent() const;

    /// Whether it is one loop, and small enough in a model of that size to be spanned roughly.
    [[nodiscard]] bool is_speck(double model_size) const;

    /// Across one loop in space, with no regard for the surface.
    [[nodiscard]] std::vector<glm::uvec3> spanning_triangles() const;

    std::vector<Point> points;
    bool is_untangled = false;
};

}  // namespace patchloom::cutting
