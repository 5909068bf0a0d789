#pragma once

#include <cstdint>

namespace patchloom::demo {

/// Prints what it costs the host to move every point of a NURBS net of `size` × `size` points, and
/// of a loft of a sixth as many sections, beside building each again.
void compare_deforming(std::uint32_t size, int rounds);

}  // namespace patchloom::demo
