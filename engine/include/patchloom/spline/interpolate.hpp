// Curves through given points.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "patchloom/spline/curve.hpp"

namespace patchloom {

/// How far the parameter runs from one point to the next: 1, their distance, or its square root.
enum class Spacing { uniform, chord, centripetal };

struct InterpolationOptions {
    Spacing spacing = Spacing::chord;
    bool periodic = false;  ///< Closes it smoothly. The first point may be repeated, or not.

    /// Derivatives by the parameter: with chord spacing, a unit vector gives a natural speed.
    /// Without one, an end follows the parabola through the three points there.
    std::optional<glm::dvec3> start_tangent{};
    std::optional<glm::dvec3> end_tangent{};
};

/// The C² cubic spline through the points, with a break at each and its parameter from 0. A point
/// that repeats the one before is skipped.
PATCHLOOM_API Result<Curve> interpolate(std::span<const glm::dvec3> points,
                                        const InterpolationOptions& options = {});

/// `count` rising nodes from `from` to `to`, crowded at the ends, on which a polynomial of high
/// degree follows a smooth function where one on even nodes would swing wildly.
PATCHLOOM_API std::vector<double> chebyshev_nodes(std::size_t count, double from = 0,
                                                  double to = 1);

/// The one polynomial that takes each point at its node.
class Lagrange {
public:
    /// The nodes must rise. Takes time in the square of their count.
    PATCHLOOM_API static Result<Lagrange> create(std::vector<double> nodes,
                                                 std::vector<glm::dvec3> points);

    [[nodiscard]] PATCHLOOM_API glm::dvec3 at(double t) const;

    /// The same polynomial, with a break at each node. Its degree is limited to limits::max_degree.
    [[nodiscard]] PATCHLOOM_API Result<Curve> curve() const;

private:
    Lagrange() = default;

    std::vector<double> nodes_;
    std::vector<glm::dvec3> points_;
    std::vector<double> weights_;
};

}  // namespace patchloom
