#pragma once

#include <span>

#include "patch/trims.hpp"

namespace patchloom::trimming {

/// Makes a point of each edge that floats could not tell from one.
void collapse_short_edges(Trims& trims, double tiny);

/// Finds their twins, shells and corners, given each face's uses.
void describe_edges(Trims& trims, std::span<const TrimLoop> uses);

}  // namespace patchloom::trimming
