#pragma once

#include "patchloom/model/loft.hpp"

namespace patchloom::lofting {

/// Points nearer than `tiny` are merged. In sections of one count but differing size, that would
/// leave differing counts, and double the patches. So where a point is that near to another in one
/// section, and shapes none of them, it goes from all. Empty if no point need go.
std::vector<Section> thinned_alike(std::span<const Section> sections, double tiny);

}  // namespace patchloom::lofting
