#pragma once

#include <vector>

#include "patchloom/spline/nurbs_curve.hpp"

namespace patchloom {

struct NurbsSurface {
    NurbsAxis u{};
    NurbsAxis v{};
    std::vector<glm::dvec3> points{};  ///< u runs fastest. Not multiplied by their weights.
    std::vector<double> weights{};     ///< Positive: one for each point, or none.
};

}  // namespace patchloom
