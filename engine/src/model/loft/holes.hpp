#pragma once

#include "model/loft/stack.hpp"
#include "model/loft/wall.hpp"

namespace patchloom::lofting {

/// Puts the largest loop first, and says how many of the others lie round each.
std::vector<std::size_t> nest_loops(std::vector<Outline>& outlines);

/// Orders each section's other loops as those of the section before. `outer` is the wall of the
/// first loops, and holes are expected to move, turn and grow with it.
void line_up_holes(Stack& stack, const Wall& outer);

}  // namespace patchloom::lofting
