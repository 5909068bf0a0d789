#pragma once

#include <functional>

#include "brep/surface_map.hpp"

namespace patchloom::brep {

struct FittedOffset {
    NurbsSurface surface;  ///< Polynomial, with every knot of full multiplicity.
    double error = 0;
};

/// Along Su × Sv, over a window, with the same (u,v). It aims at `fit_share` of its size or the
/// model's, and fails as unsupported if it cannot come within `meeting_share`. If `matters` is
/// given, that holds only for the points of the surface that it accepts.
FittedOffset fitted_offset(const SurfaceMap& map, const Window& window, double distance,
                           double model_size = 0,
                           const std::function<bool(const glm::dvec3&)>& matters = {});

/// Such a surface, run straight on by about this length past each side that is no seam or pole.
NurbsSurface extended(NurbsSurface fitted, double length);

}  // namespace patchloom::brep
