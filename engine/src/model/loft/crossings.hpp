#pragma once

#include <optional>

#include "model/loft/skin.hpp"

namespace patchloom::lofting {

/// Two parts of a loft that meet. Each is counted in halves: 2i is the cap on section i, and
/// 2i + 1 the wall from there to the next.
using Crossing = std::pair<std::size_t, std::size_t>;

/// Samples the loft, so it may miss a crossing that is small beside a section. `walls` are those
/// that the shell was made from.
std::optional<Crossing> find_crossing(std::span<const Wall> walls, const Shell& shell, bool closed,
                                      double tiny);

/// The same for any walls whose v runs from 0 to 1, as a sweep's does. It gives the v of each part.
std::optional<std::pair<double, double>> find_crossing(std::span<const BezierPatch> walls,
                                                       bool closed, double tiny);

}  // namespace patchloom::lofting
