// Quintic pieces through Chebyshev points, for the curves between a surface and its (u,v). Unlike
// a Fitter, it takes a tolerance at each point: beside a pole, or where an edge is off its surface,
// (u,v) is known only roughly, and following its noise would never end.
#pragma once

#include <functional>
#include <span>

#include "spline/trimmed_curve.hpp"

namespace patchloom::brep {

struct FitSample {
    glm::dvec3 value{0};
    glm::dvec3 tolerance{0};  ///< For each coordinate.
};

/// From the first joint to the last. It is a line if that will do, and a coordinate that keeps to
/// one value has exactly that. Where it must be cut, that is at the joints if there are any left.
TrimmedCurve fit_curve(const std::function<FitSample(double)>& at, std::span<const double> joints);

}  // namespace patchloom::brep
