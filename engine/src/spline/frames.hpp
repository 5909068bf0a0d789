#pragma once

#include "patchloom/spline/measure.hpp"

namespace patchloom {

/// Moves a frame along a span without turning it about the tangent. If its tangent is not the
/// span's at `from`, as after a corner, it first takes the least rotation to that.
void carry(CurveFrame& frame, const Bezier& span, double from, double to);

}  // namespace patchloom
