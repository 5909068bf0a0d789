// The C² cubic through given values. De Boor, "A Practical Guide to Splines", chapter 4.
#pragma once

#include <optional>

#include "spline/band_matrix.hpp"
#include "spline/stencil.hpp"

namespace patchloom {

/// Derivatives by the parameter. An end without one follows the parabola through three values.
template <class Point>
struct EndSlopesOf {
    std::optional<Point> start{};
    std::optional<Point> end{};
};
using EndSlopes = EndSlopesOf<Homogeneous>;

/// Solves once for a spacing, and then serves any number of sets of values.
class CubicSpline {
public:
    /// `widths` are the spans' lengths in the parameter. A periodic spline has as many values as
    /// spans, and an open one has one more.
    CubicSpline(std::vector<double> widths, bool periodic);

    /// The derivative at each value.
    [[nodiscard]] std::vector<Homogeneous> slopes(std::span<const Homogeneous> values,
                                                  const EndSlopes& ends = {}) const;
    [[nodiscard]] std::vector<Stencil> slopes(std::span<const Stencil> values) const;

private:
    template <class Point>
    [[nodiscard]] std::vector<Point> solve(std::span<const Point> values,
                                           const EndSlopesOf<Point>& ends) const;
    [[nodiscard]] bool is_end(std::size_t i) const {
        return !periodic_ && (i == 0 || i == widths_.size());
    }

    std::vector<double> widths_;
    bool periodic_;
    BandMatrix matrix_;
};

}  // namespace patchloom
