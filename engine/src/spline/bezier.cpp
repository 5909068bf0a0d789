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

BezierCurve elevate_degree(const BezierCurve& curve) {
    BezierCurve elevated{curve.front()};
    for (std::size_t i = 1; i < curve.size(); ++i) {
        const double share = static_cast<double>(i) / static_cast<double>(curve.size());
        elevated.push_back(curve[i] + share * (curve[i - 1] - curve[i]));
    }
    elevated.push_back(curve.back());
    return elevated;
}

// De Casteljau's algorithm twice, in place: keeping the start, and then the end of that.
void restrict_to(std::span<Homogeneous> curve, double from, double to) {
    for (std::size_t step = 1; step < curve.size() && to != 1; ++step) {
        for (std::size_t i = curve.size() - 1; i >= step; --i) {
            curve[i] = curve[i - 1] + to * (curve[i] - curve[i - 1]);
        }
    }
    const double t = from / to;
    for (std::size_t step = 1; step < curve.size() && from != 0; ++step) {
        for (std::size_t i = 0; i + step < curve.size(); ++i) {
            curve[i] += t * (curve[i + 1] - curve[i]);
        }
    }
}

CurvePoint evaluate(BezierCurve curve, double t) {
    const auto degree = static_cast<double>(curve.size() - 1);
    for (std::size_t left = curve.size() - 1; left > 1; --left) {
        for (std::size_t i = 0; i < left; ++i) {
            curve[i] += t * (curve[i + 1] - curve[i]);
        }
    }
    const Homogeneous step = curve[1] - curve[0];
    const Homogeneous point = curve[0] + t * step;
    return {projected(point), degree * (glm::dvec3(step) - step.w * projected(point)) / point.w};
}

}  // namespace patchloom
