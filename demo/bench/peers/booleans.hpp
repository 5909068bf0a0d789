#pragma once

namespace patchloom::demo {

/// From primitives to a mesh, beside Open CASCADE: a plate with so many holes, boxes that all
/// cross, and a rounded box. It fails if our volume is not the closed form's.
void compare_booleans(int holes, int boxes, int rounds);

}  // namespace patchloom::demo
