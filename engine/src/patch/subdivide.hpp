#pragma once

#include <cstdint>
#include <span>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Into how many equal parts a patch is cut, in u and in v.
using Split = glm::vec<2, std::uint8_t>;

/// Each patch's pieces, in order, by rows. The splits must agree along every edge but a collapsed
/// one. The topology is carried over, not searched for, so it cannot open a crack.
PatchSet subdivide(const PatchSet& set, std::span<const Split> splits);

}  // namespace patchloom
