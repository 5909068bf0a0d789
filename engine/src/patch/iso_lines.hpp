#pragma once

#include <span>
#include <vector>

#include "spline/trimmed_curve.hpp"

namespace patchloom {

/// A line of constant u, or of constant v.
struct IsoLine {
    double value;
    double reach;  ///< A point of a trim that is nearer counts as on the line.
};

/// The first of these rising lines that a value is not beyond the reach of.
std::span<const IsoLine>::iterator first_reaching(std::span<const IsoLine> lines, double value);

/// Appends the parameters at which a trim passes from one side of a line to the other. The lines
/// rise along `axis`. The trim is not an ellipse, which lies only on a plane.
void add_crossings(const TrimmedCurve& uv, int axis, std::span<const IsoLine> lines,
                   std::vector<double>& crossings);

}  // namespace patchloom
