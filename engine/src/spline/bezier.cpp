#include "spline/bezier.hpp"

namespace patchloom {

void bernstein(double s, double t, std::span<double> values) {
    const std::size_t degree = values.size() - 1;
    double rising = 1;
    for (std::size_t i = 0; i <= degree; ++i) {
        values[i] = rising;
        rising *= t * static_cast<double>(degree - i) / static_cast<double>(i + 1);
    }
    double falling = 1;
    for (std::size_t i = degree + 1; i-- > 0;) {
        values[i] *= falling;
        falling *= s;
    }
}

std::vector<glm::dvec3> elevate_degree(std::span<const glm::dvec3> points) {
    std::vector<glm::dvec3> elevated{points.front()};
    for (std::size_t i = 1; i < points.size(); ++i) {
        const double share = static_cast<double>(i) / static_cast<double>(points.size());
        elevated.push_back(points[i] + share * (points[i - 1] - points[i]));
    }
    elevated.push_back(points.back());
    return elevated;
}

}  // namespace patchloom
