#pragma once

#include "patch/brep.hpp"

namespace patchloom::cad::boolean {

/// Makes one edge of straight ones that run on from each other, with nothing else between them.
void join_straight_edges(brep::Brep& body, double tolerance);

/// Drops the edges and vertices that no face uses.
void drop_unused(brep::Brep& body);

}  // namespace patchloom::cad::boolean
