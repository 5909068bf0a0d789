#pragma once

#include <span>
#include <string>
#include <vector>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

struct Section {
    std::vector<glm::dvec3> points{};
    std::string name{};  ///< For messages. A section without one is called by its number, from 1.
};

/// The C¹ surface of biquadratic patches through every point, with u along the sections and v
/// across them, each from 0 to 1. Needs two sections or more.
///
/// Shorter sections are first resampled to the longest's count: two points are a line, and one is
/// an apex. Warns if that changes a section's shape, and if the surface rings: this spline carries
/// a kink, or noise, undamped to the far end.
Result<PatchSet> quadratic_loft(std::span<const Section> sections);

}  // namespace patchloom
