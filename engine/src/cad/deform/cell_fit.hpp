// A cell's points are linear in the net of the patch that it lies in. So are the control points of
// the polynomial that interpolates them, which can then stand for the cell in every pose.
#pragma once

#include "mesh/cells/cells.hpp"

namespace patchloom::deforming {

struct CellFit {
    glm::uvec2 degrees{1};

    /// For each control point, the weight of each point of the net. u runs fastest in both.
    std::vector<double> weights{};

    /// How far it may be from the cell, in any pose that leaves the net within twice its size.
    double error = 0;
};

/// Of the lowest degree that is within the error, if one that is worth trying is. A cell with
/// straight sides is exactly a polynomial.
CellFit fit_cell(const PatchSet& set, const cells::Cell& cell, double allowed_error);

}  // namespace patchloom::deforming
