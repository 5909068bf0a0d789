#pragma once

#include "model/subdivision/nets.hpp"

namespace patchloom::subdivision {

/// An estimate of how far a cap is from the limit surface, from the cap of the next level. Both
/// have the feature at (0,0). Sliding along the surface is no error, unless it takes a side off a
/// crease or the rim of a hole; `is_outline` says whether the sides along u and along v are such.
double cap_error(const Net<glm::dvec3>& cap, const Net<glm::dvec3>& next,
                 const std::array<bool, 2>& is_outline);

}  // namespace patchloom::subdivision
