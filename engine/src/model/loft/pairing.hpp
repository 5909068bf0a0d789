// Which place on one outline goes with which on the next.
#pragma once

#include <optional>

#include <glm/vec2.hpp>

#include "model/loft/pose.hpp"

namespace patchloom::lofting {

struct Pairing {
    Ramp ramp;             ///< From a share of the first's length to one of the second's.
    bool is_free = false;  ///< No corner holds it, so it can slide.
};

/// For outlines that run the same way. `by_count` pairs equal counts of corners one to one,
/// however ill they fit.
Pairing pair_outlines(const Outline& from, const Pose& from_pose, const Outline& to,
                      const Pose& to_pose, bool by_count);

/// Through pairs of shares, in any order; none if they would cross.
std::optional<Ramp> ramp_through(std::vector<glm::dvec2> anchors, bool is_loop);

}  // namespace patchloom::lofting
