#pragma once

#include "render/look.hpp"
#include "render/picture.hpp"

namespace patchloom::demo {

/// Draws the legend in the picture's lower left corner, as much of it as fits.
void stamp_legend(Picture& picture, const Legend& legend);

}  // namespace patchloom::demo
