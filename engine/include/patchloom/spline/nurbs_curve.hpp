#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <glm/vec2.hpp>

#include "patchloom/spline/curve.hpp"

namespace patchloom {

/// The knots of a B-spline curve, or of one direction of a surface.
struct NurbsAxis {
    std::uint32_t degree = 3;

    /// Never falling; clamped or not, and repeated at will. There are degree + 1 more of them than
    /// control points, or if periodic one more, spanning one period.
    std::vector<double> knots{};

    /// The first control point follows the last; do not repeat any.
    bool periodic = false;

    /// The least and greatest parameter to keep. By default, all for which it is defined.
    std::optional<glm::dvec2> range{};
};

struct NurbsCurve {
    NurbsAxis axis{};
    std::vector<glm::dvec3> points{};  ///< Not multiplied by their weights.
    std::vector<double> weights{};     ///< Positive: one for each point, or none for a B-spline.
};

/// The same curve with one knot and one control point more. The knot must lie inside the range.
PATCHLOOM_API Result<NurbsCurve> insert_knot(const NurbsCurve& curve, double knot);

/// Its Bézier spans, with the same parameter.
PATCHLOOM_API Result<Curve> nurbs_curve(const NurbsCurve& curve);

}  // namespace patchloom
