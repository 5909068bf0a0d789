// Sections that are a point, or a line among loops. They take their spans from the row beside them.
#pragma once

#include "model/loft/stack.hpp"
#include "model/loft/wall.hpp"

namespace patchloom::lofting {

/// Given a wall with a row for each section but the tips, adds theirs. A line is at first a point.
void add_tip_rows(Wall& wall, const Stack& stack);

/// Presses the loop beside each line flat onto it. Both its sides then have the same edges there,
/// so split no strip afterwards.
void press_onto_lines(Wall& wall, const Stack& stack);

}  // namespace patchloom::lofting
