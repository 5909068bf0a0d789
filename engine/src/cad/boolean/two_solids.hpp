// A regularised boolean of two solids, on their true surfaces, by boundary evaluation (Requicha and
// Voelcker, 1985):
//
//     vertices ─> sections ─> imprint ─> split each face ─> keep or drop each region ─> tidy
//
// Things within one tolerance of each other are taken to touch. The result is checked to be closed.
#pragma once

#include "patch/brep.hpp"
#include "patchloom/cad/cad.hpp"

namespace patchloom::cad::boolean {

/// Both have faces, which point outward, have no placements, and whose loops close in (u,v). So
/// does the result, unless it is empty. Its faces keep their entities. It may throw Trouble.
brep::Brep combine_two(Operation operation, const brep::Brep& first, const brep::Brep& second,
                       double tolerance);

}  // namespace patchloom::cad::boolean
