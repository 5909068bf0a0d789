// Where a curve comes within the tolerance of a surface, or of another curve. Its height above the
// target is sampled until it is monotone between the samples, so that a touch is found as surely as
// a crossing, and a double root that rounding has split is still one contact.
#pragma once

#include <functional>

#include "patchloom/patch/patch_set.hpp"
#include "spline/trimmed_curve.hpp"

namespace patchloom::cad::boolean {

/// Radians. Within such a turn a curve or a surface is trusted to hide nothing between samples,
/// and a quintic follows it to a hundredth of the tolerance.
inline constexpr double gentle_turn = 0.35;

inline bool boxes_meet(const Box& a, const Box& b) {
    return glm::all(glm::lessThanEqual(a.min, b.max)) && glm::all(glm::lessThanEqual(b.min, a.max));
}

inline Box padded(const Extent& extent, double margin) {
    return {extent.min - margin, extent.max + margin};
}

/// The nearest place on a target.
struct Foot {
    glm::dvec3 point{0};
    glm::dvec3 bearing{0};  ///< A face's outward normal, or a curve's tangent. Unit.
    glm::dvec2 uv{0};       ///< For a curve, its parameter is the first.
    double height = 0;      ///< Along the normal. For a curve, the distance.
    double distance = 0;
};

struct Target {
    std::function<Foot(const glm::dvec3&)> foot_of;

    /// The longest step that cannot pass over a part of it within this box; 0 if there is none.
    std::function<double(const Box&)> grain;

    bool is_curve = false;
};

/// The curve must outlive it.
Target target_of(const TrimmedCurve& curve, double tolerance);

struct Path {
    struct Station {
        double t;
        CurvePoint at;
    };

    /// It adds stations between the joints, until it turns gently from each to the next.
    Path(std::function<CurvePoint(double)> evaluate, std::span<const double> joints);
    explicit Path(const TrimmedCurve& curve);

    std::function<CurvePoint(double)> at;
    std::vector<Station> stations;
};

struct Contact {
    double t = 0;
    glm::dvec3 point{0};  ///< On the path.
    Foot foot{};
    double steepness = 0;  ///< The sine of the angle at which they meet; negative into a face.
};

/// One for each stretch of the path that is within the tolerance, in order.
std::vector<Contact> contacts(const Path& path, const Target& target, double tolerance);

}  // namespace patchloom::cad::boolean
