#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <glm/vec3.hpp>

namespace patchloom {

/// The C¹ quadratic spline through points p whose first two spans are one parabola.
/// Span i is (1−u)² pᵢ + 2u(1−u) qᵢ + u² pᵢ₊₁.
class QuadraticSpline {
public:
    /// Needs at least one point. Two make a line.
    explicit QuadraticSpline(std::vector<glm::dvec3> points);

    [[nodiscard]] const std::vector<glm::dvec3>& points() const { return p_; }
    [[nodiscard]] const std::vector<glm::dvec3>& middles() const { return q_; }

    /// At x from 0 to the number of spans. A whole x gives exactly that point.
    [[nodiscard]] glm::dvec3 at(double x) const;

    /// The spline through `count` ≥ 2 evenly numbered points of this one.
    [[nodiscard]] QuadraticSpline resampled(std::size_t count) const;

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
