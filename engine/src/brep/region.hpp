#pragma once

#include "brep/draft.hpp"

namespace patchloom::brep {

/// Settles which side of its unwrapped loops a face lies on, and adds what it lacks of a boundary:
/// poles, seams and the rim of its surface. Geometry decides where it can, and the direction of the
/// loops where it cannot. Gives whether they all had the right direction.
bool bound_region(Draft& draft, std::uint32_t face);

}  // namespace patchloom::brep
