#pragma once

#include <limits>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "patchloom/spline/curve.hpp"

namespace patchloom {

/// Of their size: how far apart curves may be where they should meet. Files keep six digits.
inline constexpr double meeting_share = 1e-5;

/// A box that grows to hold what it is given.
struct Extent {
    void add(const glm::dvec3& point) {
        min = glm::min(min, point);
        max = glm::max(max, point);
    }
    void add(const Curve& curve) {
        for (const Bezier& span : curve.spans()) {
            for (const glm::dvec3& point : span.points) {
                add(point);
            }
        }
    }

    [[nodiscard]] double size() const { return glm::distance(min, max); }
    [[nodiscard]] glm::dvec3 centre() const { return (min + max) / 2.0; }

    glm::dvec3 min{std::numeric_limits<double>::infinity()};
    glm::dvec3 max{-std::numeric_limits<double>::infinity()};
};

inline double size_of(const Curve& curve) {
    Extent extent;
    extent.add(curve);
    return extent.size();
}

inline const glm::dvec3& first_point(const Curve& curve) {
    return curve.spans().front().points.front();
}
inline const glm::dvec3& last_point(const Curve& curve) {
    return curve.spans().back().points.back();
}

inline Curve moved_by(const Curve& curve, const glm::dvec3& step) {
    glm::dmat4 matrix(1);
    matrix[3] = {step, 1};
    return curve.transformed(matrix);
}

/// The same curve, with its parameter from 0 to 1 and no jump in speed where it has no corner.
Curve evenly_paced(const Curve& curve);

}  // namespace patchloom
