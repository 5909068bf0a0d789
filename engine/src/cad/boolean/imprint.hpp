#pragma once

#include "cad/boolean/operands.hpp"

namespace patchloom::cad::boolean {

/// The edges of both operands, cut where they meet, with the sections. What runs together is one
/// edge, and no two cross.
struct Imprint {
    brep::Brep body;  ///< It has no faces.

    /// For each face of the operands, in no order: its own boundary, and both ways along each edge
    /// that lies inside it.
    std::vector<std::vector<brep::Coedge>> coedges;
};

Imprint imprint(const Operands& operands);

}  // namespace patchloom::cad::boolean
