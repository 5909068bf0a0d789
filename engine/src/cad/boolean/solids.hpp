// Between parts and the solids that booleans work on.
#pragma once

#include "cad/document.hpp"

namespace patchloom::cad::boolean {

/// It is as combine_two needs it. A face's entity number is its place in a Palette.
struct Solid {
    brep::Brep body;
    Box box;
};

/// Each colour once.
using Palette = std::vector<Colour>;

/// Of a closed part, in its place.
Solid solid_of(const Part& part, Palette& palette);

/// Fails unless it is closed. `approximation` is how far it may be from what was asked for.
Part part_of(brep::Brep body, const Palette& palette, double approximation);

}  // namespace patchloom::cad::boolean
