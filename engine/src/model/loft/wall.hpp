#pragma once

#include <span>
#include <vector>

#include "model/loft/panels.hpp"
#include "spline/bezier.hpp"

namespace patchloom::lofting {

/// One Bézier span of every section, all of one degree and with weights of 1 at their ends.
struct Strip {
    Strip(std::size_t points_per_span, std::size_t rows)
        : order(points_per_span), points(order * rows) {}

    [[nodiscard]] std::size_t rows() const { return points.size() / order; }
    [[nodiscard]] std::span<Homogeneous> row(std::size_t i) { return {&points[i * order], order}; }
    [[nodiscard]] std::span<const Homogeneous> row(std::size_t i) const {
        return {&points[i * order], order};
    }
    [[nodiscard]] glm::dvec3 start(std::size_t i) const { return row(i).front(); }
    [[nodiscard]] glm::dvec3 end(std::size_t i) const { return row(i).back(); }

    /// Of its control polygons.
    [[nodiscard]] double mean_length() const;

    std::size_t order;
    std::vector<Homogeneous> points;

    /// Of those, if the loft is deformable. The rows of its tips are the last to be added.
    std::vector<Stencil> stencils{};
};

struct StripCut {
    std::size_t strip = 0;
    double t = 0.5;
};

/// One outline of each section, cut into spans that correspond. A row is a section.
struct Wall {
    std::vector<Strip> strips;
    bool is_loop = false;
    std::size_t shift = 0;  ///< Round a closed loft, each strip runs into the one so far on.

    [[nodiscard]] std::size_t rows() const { return strips.front().rows(); }

    /// The control points of a row, less each span's last.
    [[nodiscard]] std::vector<glm::dvec3> polygon(std::size_t row) const;

    /// Where each strip starts, and the last ends, as shares of the mean length.
    [[nodiscard]] std::vector<double> shares() const;

    /// As area_vector(), of a row's curves. Their control polygon may have no area, or the
    /// opposite.
    [[nodiscard]] glm::dvec3 area(std::size_t row) const;

    /// With straight lines from row to row, and the ends closed. Negative if it faces inward.
    [[nodiscard]] double ruled_volume(bool closed) const;

    /// Whether all its control points lie in the plane of its widest row.
    [[nodiscard]] bool is_flat(double tiny) const;

    void turn_over();

    /// It keeps its shape.
    void split(std::vector<StripCut> cuts);
};

/// The outlines keep their shapes, and pass through all their points.
Wall wall_of(std::span<const Outline> outlines, const Panels& panels, bool by_index);

/// Reparameterises a rational span so that its end weights are 1.
void standardise(std::span<Homogeneous> span);

/// Twice the area, along the normal. Newell's formula.
glm::dvec3 area_vector(std::span<const glm::dvec3> polygon);

}  // namespace patchloom::lofting
