#pragma once

#include <optional>

#include "mesh/bending.hpp"

namespace patchloom {

/// One Bend for the whole of a patch that is nearly a parallelogram, from its net alone. It costs
/// about as much as one sample in a hundred. None for any other patch, or a rational one.
std::optional<Bend> gentle_bend(const RationalNet& net, const Allowance& allowance);

}  // namespace patchloom
