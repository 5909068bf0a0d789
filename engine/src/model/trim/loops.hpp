#pragma once

#include "patch/face_surface.hpp"
#include "patch/trims.hpp"

namespace patchloom::trimming {

/// Puts a face's uses in order round their loops, with the face on their left.
std::vector<TrimLoop> loops_of(TrimLoop uses, const FaceSurface& surface, const Trims& trims);

/// Which faces to turn over so that neighbours agree, and closed shells face outward.
std::vector<bool> faces_to_turn(const Trims& trims, std::span<FaceSurface> surfaces);

}  // namespace patchloom::trimming
