// Closed models, about the unit ball in size and round the origin, that take the engine down its
// different paths.
#pragma once

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::demo {

/// Rational, with poles, and with a distance that is known in closed form.
PatchSet unit_sphere();

/// A swollen cube whose faces go in different bins, so its edges join different kernels' vertices.
PatchSet mixed_pillow();

}  // namespace patchloom::demo
