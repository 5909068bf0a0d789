#pragma once

#include "brep/surface.hpp"
#include "patch/brep.hpp"

namespace patchloom::brep {

/// A trimmed set's Brep, as other systems need it: frames are right-handed, and no face has a
/// placement of its own. A NURBS made from a face's patches stands for a surface that is stretched
/// unevenly, a torus that reaches its axis, or a spline whose seam the face crosses.
Brep baked(const PatchSet& set);

}  // namespace patchloom::brep
