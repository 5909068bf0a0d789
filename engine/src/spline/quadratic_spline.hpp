#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <glm/vec3.hpp>

#include "spline/stencil.hpp"

namespace patchloom {

/// The q of the spline below, by the recurrence qᵢ = 2pᵢ − qᵢ₋₁.
template <class Point>
std::vector<Point> quadratic_middles(const std::vector<Point>& p) {
    std::vector<Point> q;
    if (p.size() < 2) {
        return q;
    }
    const Recurrence run(builder_of(p[0]));
    q.reserve(p.size() - 1);
    q.push_back(kept(p.size() == 2 ? (p[0] + p[1]) / 2.0 : p[1] + (p[0] - p[2]) / 4.0));
    for (std::size_t i = 1; i + 1 < p.size(); ++i) {
        q.push_back(kept(2.0 * p[i] - q.back()));
    }
    return q;
}

template <class Point>
Point quadratic_at(const std::vector<Point>& p, const std::vector<Point>& q, double x) {
    const auto i = static_cast<std::size_t>(x);
    if (i >= q.size()) {
        return p.back();
    }
    const double u = x - static_cast<double>(i);
    return p[i] + 2 * u * (1 - u) * (q[i] - p[i]) + u * u * (p[i + 1] - p[i]);
}

/// `count` ≥ 2 evenly numbered points of the spline through p.
template <class Point>
std::vector<Point> quadratic_samples(const std::vector<Point>& p, std::size_t count) {
    const std::vector<Point> q = quadratic_middles(p);
    std::vector<Point> samples(count);
    for (std::size_t i = 0; i < count; ++i) {
        samples[i] = kept(
            quadratic_at(p, q, static_cast<double>(i * q.size()) / static_cast<double>(count - 1)));
    }
    return samples;
}

/// The C¹ quadratic spline through points p whose first two spans are one parabola.
/// Span i is (1−u)² pᵢ + 2u(1−u) qᵢ + u² pᵢ₊₁.
class QuadraticSpline {
public:
    /// Needs at least one point. Two make a line.
    explicit QuadraticSpline(std::vector<glm::dvec3> points);

    [[nodiscard]] const std::vector<glm::dvec3>& points() const { return p_; }
    [[nodiscard]] const std::vector<glm::dvec3>& middles() const { return q_; }

    /// At x from 0 to the number of spans. A whole x gives exactly that point.
    [[nodiscard]] glm::dvec3 at(double x) const { return quadratic_at(p_, q_, x); }

    /// How much farther a span bulges from its chord than the bends at its two ends account for.
    /// The recurrence never damps, so this is the echo of a kink, or of noise, in earlier spans.
    [[nodiscard]] double ringing(std::size_t span) const;

private:
    std::vector<glm::dvec3> p_;
    std::vector<glm::dvec3> q_;
};

struct Ringing {
    double height = 0;  ///< 0 if none can be seen.
    std::size_t spline = 0;
    std::size_t span = 0;
};

Ringing worst_ringing(std::span<const QuadraticSpline> splines, double noise);

/// `place` is as "along section 3".
std::string ringing_warning(double height, std::string_view place);

}  // namespace patchloom
