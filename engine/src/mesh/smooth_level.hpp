#pragma once

#include <cstdint>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// A level at which the whole model looks smooth on a screen, within a budget of triangles.
std::uint32_t smooth_level(const PatchSet& set);

}  // namespace patchloom
