#pragma once

#include "cad/step/file.hpp"

namespace patchloom::cad::step {

struct Units {
    double length = 1;       ///< In millimetres.
    double angle = 1;        ///< In radians.
    double uncertainty = 0;  ///< In millimetres.
};

/// Of a representation context. What it does not state is in millimetres or radians.
Units units_of(const File& file, Id id);

}  // namespace patchloom::cad::step
