#pragma once

#include "mesh/cells/cells.hpp"
#include "patch/rational_net.hpp"

namespace patchloom::cells {

/// Fills in the bend and the box of an edge that is a curve.
void measure_curve(CellEdge& edge);

/// `net` is its patch's. Its edges must have been measured.
CellBounds bounds_of(const PatchSet& set, const Cells& all, const Cell& cell,
                     const RationalNet& net, bool is_flat);

}  // namespace patchloom::cells
