// Bézier curves in Bernstein form. Farin, "Curves and Surfaces for CAGD", chapters 4 to 6 and 13.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include "patchloom/spline/curve.hpp"

namespace patchloom {

/// Fills `values` with the Bernstein polynomials of degree values.size() − 1 at t. The caller
/// gives s = 1 − t as well, so that both ends of the span are equally precise.
void bernstein(double s, double t, std::span<double> values);

/// (w P, w). A rational curve is a polynomial one of these.
using Homogeneous = glm::dvec4;
using BezierCurve = std::vector<Homogeneous>;

inline Homogeneous lifted(const glm::dvec3& point, double weight) {
    return {weight * point, weight};
}
inline glm::dvec3 projected(const Homogeneous& point) {
    return point.w == 1 ? glm::dvec3(point) : glm::dvec3(point) / point.w;
}

/// Both measure from `anchor`, which keeps the detail of a far-off curve.
BezierCurve homogeneous_of(const Bezier& span, const glm::dvec3& anchor);
Bezier bezier_of(std::span<const Homogeneous> curve, const glm::dvec3& anchor);

/// The same curve with one control point more.
template <class Point>
std::vector<Point> elevate_degree(const std::vector<Point>& curve) {
    std::vector<Point> elevated{curve.front()};
    for (std::size_t i = 1; i < curve.size(); ++i) {
        const double share = static_cast<double>(i) / static_cast<double>(curve.size());
        elevated.push_back(curve[i] + share * (curve[i - 1] - curve[i]));
    }
    elevated.push_back(curve.back());
    return elevated;
}

/// Makes the curve its own part from `from` to `to`, where from < to. This is de Casteljau's
/// algorithm twice, in place: keeping the start, and then the end of that.
template <class Points>
void restrict_to(Points&& curve, double from, double to) {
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

/// Of a polynomial curve, as is the next.
template <class Point>
Point value_at(std::vector<Point> curve, double t) {
    restrict_to(curve, t, 1);
    return curve.front();
}

template <class Point>
Point derivative_at(std::vector<Point> curve, double t) {
    for (std::size_t i = 0; i + 1 < curve.size(); ++i) {
        curve[i] = static_cast<double>(curve.size() - 1) * (curve[i + 1] - curve[i]);
    }
    curve.pop_back();
    return value_at(std::move(curve), t);
}

/// The cubic with these values and derivatives at 0 and at 1.
template <class T>
T hermite_at(const T& start, const T& start_slope, const T& end, const T& end_slope, double t) {
    return start + t * t * (3 - 2 * t) * (end - start) +
           t * (1 - t) * ((1 - t) * start_slope - t * end_slope);
}

struct CurvePoint {
    glm::dvec3 position;
    glm::dvec3 derivative;
};

/// By de Casteljau's algorithm, which overwrites the points.
CurvePoint evaluate_in_place(std::span<Homogeneous> curve, double t);

inline CurvePoint evaluate(BezierCurve curve, double t) {
    return evaluate_in_place(curve, t);
}

}  // namespace patchloom
