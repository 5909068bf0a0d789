#pragma once

#include <cmath>

#include "support/shapes.hpp"

namespace patchloom::test {

using Points = std::vector<glm::dvec3>;

inline void check_near(const glm::dvec3& found, const glm::dvec3& wanted, double within = 1e-12) {
    INFO(found, " should be ", wanted);
    CHECK(glm::distance(found, wanted) <= within);
}

/// At `count` even steps from 0, short of 1.
inline Points sampled(std::size_t count, const std::function<glm::dvec3(double)>& at) {
    Points points(count);
    for (std::size_t i = 0; i < count; ++i) {
        points[i] = at(static_cast<double>(i) / static_cast<double>(count));
    }
    return points;
}

inline Points scattered(std::size_t count, Random& random) {
    return sampled(count, [&](double) { return random.point(1); });
}

/// Clamped, on uneven knots from 0, with one of them doubled if the degree allows.
inline NurbsCurve random_nurbs(std::uint32_t degree, Random& random) {
    NurbsCurve curve{{degree, std::vector<double>(degree + 1)}, scattered(degree + 6, random)};
    for (int i = 0; i < 6; ++i) {
        curve.axis.knots.push_back(curve.axis.knots.back() +
                                   (i == 2 && degree > 1 ? 0 : random.between(0.2, 2)));
    }
    curve.axis.knots.resize(curve.axis.knots.size() + degree, curve.axis.knots.back());
    while (curve.weights.size() < curve.points.size()) {
        curve.weights.push_back(random.between(0.3, 3));
    }
    return curve;
}

}  // namespace patchloom::test
