#pragma once

#include <cstddef>

namespace patchloom::demo {

/// Prints the time to solve a ring of linked segments, beside that for a tenth as many.
void compare_link_growth(std::size_t segments, int rounds);

}  // namespace patchloom::demo
