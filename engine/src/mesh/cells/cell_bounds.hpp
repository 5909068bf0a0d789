#pragma once

#include "mesh/cells/cells.hpp"
#include "patch/rational_net.hpp"

namespace patchloom::cells {

/// Fills in the bend and the box of an edge that is a curve.
void measure_curve(CellEdge& edge);

/// What the cells of one patch share.
struct CellNet {
    CellNet(const PatchSet& set, const Cell& cell);

    RationalNet net;

    /// A bound on its second fundamental form, if it is one of many and nearly a parallelogram.
    std::optional<glm::dvec3> gentle_form;
};

/// Its edges must have been measured.
CellBounds bounds_of(const PatchSet& set, const Cells& all, const Cell& cell, const CellNet& net,
                     bool is_flat);

}  // namespace patchloom::cells
