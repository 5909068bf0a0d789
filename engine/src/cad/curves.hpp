// What STEP and IGES do alike with curves.
#pragma once

#include "spline/trimmed_curve.hpp"

namespace patchloom::cad {

struct CurveBetween {
    TrimmedCurve curve;
    bool is_backward = false;  ///< It runs from the second point to the first.
};

/// The part of a curve from one point on it to another, the whole of a closed one if they are the
/// same. It runs backward only where the curve is open, and leaves no other way.
CurveBetween part_between_points(const TrimmedCurve& curve, const glm::dvec3& from,
                                 const glm::dvec3& to);

/// centre + a cosh t + b sinh t, and centre + a t² + b t, as exact arcs between two values of t.
TrimmedCurve hyperbola(const glm::dvec3& centre, const glm::dvec3& a, const glm::dvec3& b,
                       double from, double to);
TrimmedCurve parabola(const glm::dvec3& vertex, const glm::dvec3& a, const glm::dvec3& b,
                      double from, double to);

/// Moved by `distance` along its tangent × `normal`.
TrimmedCurve offset_of(const TrimmedCurve& curve, double distance, const glm::dvec3& normal);

/// Points that repeat are passed over.
TrimmedCurve polyline_through(std::vector<glm::dvec3> points);

/// For a pcurve that is not on a plane: a spline in place of an ellipse.
TrimmedCurve as_pcurve(const TrimmedCurve& curve);

}  // namespace patchloom::cad
