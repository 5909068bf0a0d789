#pragma once

#include "cad/thicken/base.hpp"

namespace patchloom::cad::thickening {

struct Wall {
    brep::Brep body;  ///< Not yet healed.

    /// For each of its faces, how far it lies from the base. A rim's is 0.
    std::vector<double> distances;

    double error = 0;  ///< The farthest that it may be from the true offsets.
};

/// Two skins, and a ruled rim between them along each edge at which the walls end.
Wall wall_between(const Base& base, double inner, double outer);

}  // namespace patchloom::cad::thickening
