#pragma once

#include "model/loft/stack.hpp"
#include "model/loft/wall.hpp"

namespace patchloom::lofting {

/// A wall for each loop of the sections, matched, and facing out of the solid.
std::vector<Wall> walls_through(Stack& stack, const LoftOptions& options);

}  // namespace patchloom::lofting
