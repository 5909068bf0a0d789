#pragma once

#include <span>

#include "spline/cubic_spline.hpp"

namespace patchloom {

/// The polynomial of least degree through values at rising nodes, with any end slopes.
class NewtonPolynomial {
public:
    NewtonPolynomial(std::span<const double> nodes, std::span<const Homogeneous> values,
                     const EndSlopes& ends = {});

    [[nodiscard]] BezierCurve part(double from, double to) const;

private:
    std::vector<double> nodes_;
    std::vector<Homogeneous> differences_;
};

}  // namespace patchloom
