#pragma once

#include "spline/bezier.hpp"

namespace patchloom::sweeping {

/// Rows of values at rising places, joined by C¹ cubics, and level beyond the ends. All of a row's
/// values mix its neighbours alike, so a smooth profile stays smooth. Where the rows turn back, the
/// slope is 0, so there is no overshoot.
class Blend {
public:
    /// With a period, the first row comes again that far on.
    Blend(std::vector<double> places, std::vector<BezierCurve> rows, double period);

    [[nodiscard]] BezierCurve at(double place) const;
    [[nodiscard]] std::span<const double> places() const { return places_; }

private:
    std::vector<double> places_;
    std::vector<BezierCurve> rows_;
    std::vector<BezierCurve> slopes_;
    double period_;
};

}  // namespace patchloom::sweeping
