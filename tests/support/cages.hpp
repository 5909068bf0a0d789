#pragma once

#include "support/shapes.hpp"

namespace patchloom::test {

/// From -1 to 1. Point k has the bits of k for its x, y and z.
Cage cube_cage();

/// A grid of that many quads each way on z = 0, a unit apart.
Cage sheet_cage(std::uint32_t size);

/// A jittered cube or sheet with studs, split faces, creases, corners and holes, by any rules.
Cage random_cage(SubdivisionScheme scheme, Random& random);

}  // namespace patchloom::test
