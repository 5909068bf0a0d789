#pragma once

#include <array>

#include "patch/face_surface.hpp"
#include "patchloom/spline/nurbs_surface.hpp"
#include "spline/b_spline.hpp"

namespace patchloom::brep {

/// Evaluates from the B-spline's own points, so that a large surface with a small face on it is
/// never cut into patches as a whole. The surface must outlive it.
class NurbsEvaluator {
public:
    explicit NurbsEvaluator(const NurbsSurface& given);

    /// (u,v) must lie in the domain.
    [[nodiscard]] FirstOrder at(const glm::dvec2& uv) const;

    /// The curve along which `axis` keeps this value, over the whole domain.
    [[nodiscard]] NurbsCurve iso_curve(int axis, double value) const;

    const NurbsSurface& surface;
    const std::array<KnotAxis, 2> axes;
};

}  // namespace patchloom::brep
