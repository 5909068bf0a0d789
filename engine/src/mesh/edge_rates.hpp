#pragma once

#include <span>
#include <vector>

#include "mesh/demand.hpp"
#include "mesh/patch_layout.hpp"

namespace patchloom {

/// Gives each edge one rate, the most that any side on it demands, and lays the patches out.
std::vector<PatchLayout> settle_rates(const PatchSet& set, std::span<const Demand> demands);

}  // namespace patchloom
