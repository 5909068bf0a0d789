#pragma once

#include "patch/brep.hpp"

namespace patchloom::brep {

/// The untrimmed patches of faces `first_face` up to `end_face`, gathered into the faces that a CAD
/// user would expect. It is not yet healed. A face's entity number is its first patch's face.
Brep brep_of_patches(const PatchSet& set, std::uint32_t first_face = 0,
                     std::uint32_t end_face = ~0U);

}  // namespace patchloom::brep
