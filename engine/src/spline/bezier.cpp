#include "spline/bezier.hpp"

#include <algorithm>
#include <array>

#include "core/size_checks.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/vectors.hpp"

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

BezierCurve homogeneous_of(const Bezier& span, const glm::dvec3& anchor) {
    BezierCurve curve(span.points.size());
    for (std::size_t i = 0; i < curve.size(); ++i) {
        curve[i] = lifted(span.points[i] - anchor, span.weights.empty() ? 1 : span.weights.at(i));
    }
    return curve;
}

Bezier bezier_of(std::span<const Homogeneous> curve, const glm::dvec3& anchor) {
    Bezier span;
    span.points.reserve(curve.size());
    span.weights.reserve(curve.size());
    for (const Homogeneous& point : curve) {
        span.points.push_back(anchor + projected(point));
        span.weights.push_back(point.w);
    }
    if (!weights_differ(span.weights)) {
        span.weights = std::vector<double>();
    }
    return span;
}

CurvePoint evaluate_in_place(std::span<Homogeneous> curve, double t) {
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

double CurveSample::curvature() const {
    const double speed = glm::length(first);
    return speed > 0 ? glm::length(across(second, first / speed)) / speed / speed : 0;
}

// De Casteljau's algorithm, whose last two levels hold the derivatives.
CurveSample Bezier::sample(double t) const {
    const std::size_t n = degree();
    const glm::dvec3& anchor = points.at(t > 0.5 ? n : 0);  // So that both ends are exact.
    std::array<Homogeneous, limits::max_degree + 1> level;
    for (std::size_t i = 0; i <= n; ++i) {
        level.at(i) = lifted(points[i] - anchor, weights.empty() ? 1 : weights.at(i));
    }
    Homogeneous first(0);
    Homogeneous second(0);
    for (std::size_t left = n; left > 0; --left) {
        if (left == 2) {
            second = static_cast<double>(n * (n - 1)) * (level[0] - 2.0 * level[1] + level[2]);
        } else if (left == 1) {
            first = static_cast<double>(n) * (level[1] - level[0]);
        }
        for (std::size_t i = 0; i < left; ++i) {
            level[i] = (1 - t) * level[i] + t * level[i + 1];
        }
    }
    const double weight = level[0].w;
    const glm::dvec3 offset = projected(level[0]);
    const glm::dvec3 velocity = (glm::dvec3(first) - first.w * offset) / weight;
    return {anchor + offset, velocity,
            (glm::dvec3(second) - 2 * first.w * velocity - second.w * offset) / weight};
}

glm::dvec3 Bezier::direction(double t) const {
    double extent = 0;
    for (const glm::dvec3& point : points) {
        extent = std::max(extent, squared_length(point - points.front()));
    }
    const double negligible = 1e-20 * extent;
    if (const glm::dvec3 first = sample(t).first; squared_length(first) > negligible) {
        return glm::normalize(first);
    }
    const bool forward = t < 1;
    const Bezier rest = forward ? part(t, 1) : reversed();
    for (const glm::dvec3& point : rest.points) {
        if (squared_length(point - rest.points.front()) > negligible) {
            return (forward ? 1.0 : -1.0) * glm::normalize(point - rest.points.front());
        }
    }
    return glm::dvec3(0);
}

Bezier Bezier::part(double from, double to) const {
    if (to <= from) {
        return to < from ? part(to, from).reversed() : Bezier{std::vector(points.size(), at(from))};
    }
    BezierCurve curve = homogeneous_of(*this, points.front());
    restrict_to(curve, from, to);
    Bezier piece = bezier_of(curve, points.front());
    piece.points.front() = at(from);
    piece.points.back() = at(to);
    return piece;
}

std::pair<Bezier, Bezier> Bezier::split(double t) const {
    return {part(0, t), part(t, 1)};
}

Bezier Bezier::elevated() const {
    Bezier higher =
        bezier_of(elevate_degree(homogeneous_of(*this, points.front())), points.front());
    higher.points.back() = points.back();
    return higher;
}

Bezier Bezier::reversed() const {
    return {{points.rbegin(), points.rend()}, {weights.rbegin(), weights.rend()}};
}

}  // namespace patchloom
