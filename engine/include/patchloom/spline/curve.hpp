// Every kind of curve becomes a Curve: a chain of Bézier spans, rational where need be.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>

#include "patchloom/core/result.hpp"

namespace patchloom {

/// A place on a curve, with the derivatives by its parameter.
struct CurveSample {
    glm::dvec3 position{0};
    glm::dvec3 first{0};
    glm::dvec3 second{0};

    /// One over the radius of the bend; 0 where the curve stands still.
    [[nodiscard]] PATCHLOOM_API double curvature() const;
};

/// Its parameter runs from 0 to 1. The methods need from 2 to limits::max_degree + 1 points.
struct Bezier {
    std::vector<glm::dvec3> points{};
    std::vector<double> weights{};  ///< Positive: one for each point, or none.

    [[nodiscard]] std::size_t degree() const { return points.size() - 1; }

    [[nodiscard]] glm::dvec3 at(double t) const { return sample(t).position; }
    [[nodiscard]] PATCHLOOM_API CurveSample sample(double t) const;

    /// The unit tangent. Where the derivative vanishes, its limit from inside the span.
    [[nodiscard]] PATCHLOOM_API glm::dvec3 direction(double t) const;

    /// The parts before and after t, which share that point to the bit.
    [[nodiscard]] PATCHLOOM_API std::pair<Bezier, Bezier> split(double t) const;
    [[nodiscard]] PATCHLOOM_API Bezier part(double from, double to) const;

    /// The same curve with one control point more.
    [[nodiscard]] PATCHLOOM_API Bezier elevated() const;
    [[nodiscard]] PATCHLOOM_API Bezier reversed() const;
};

class Curve {
public:
    /// Each span must start where the last ends. Span i takes the parameters from breaks[i] to
    /// breaks[i + 1], which must rise; by default they are 0, 1, 2 and so on.
    PATCHLOOM_API static Result<Curve> create(std::vector<Bezier> spans,
                                              std::vector<double> breaks = {});

    [[nodiscard]] std::span<const Bezier> spans() const { return spans_; }
    [[nodiscard]] std::span<const double> breaks() const { return breaks_; }
    [[nodiscard]] double start() const { return breaks_.front(); }
    [[nodiscard]] double end() const { return breaks_.back(); }

    /// Whether it ends where it starts. A parameter past the ends then wraps, and else is clamped.
    [[nodiscard]] PATCHLOOM_API bool is_closed() const;

    /// A span, and its own parameter. A joint belongs to the span after it.
    [[nodiscard]] PATCHLOOM_API std::pair<std::size_t, double> locate(double t) const;

    [[nodiscard]] glm::dvec3 at(double t) const { return sample(t).position; }
    [[nodiscard]] PATCHLOOM_API CurveSample sample(double t) const;
    [[nodiscard]] PATCHLOOM_API glm::dvec3 direction(double t) const;

    /// Over the same range of the parameter.
    [[nodiscard]] PATCHLOOM_API Curve reversed() const;

    /// By an affine matrix.
    [[nodiscard]] PATCHLOOM_API Curve transformed(const glm::dmat4& matrix) const;

private:
    Curve(std::vector<Bezier> spans, std::vector<double> breaks)
        : spans_(std::move(spans)), breaks_(std::move(breaks)) {}

    std::vector<Bezier> spans_;
    std::vector<double> breaks_;
};

/// A span for each side. A closed one gets a last side back to its start.
PATCHLOOM_API Result<Curve> polyline(std::span<const glm::dvec3> points, bool closed = false);

/// Cubic spans, each one unit of the parameter long, with these points and derivatives.
PATCHLOOM_API Result<Curve> hermite(std::span<const glm::dvec3> points,
                                    std::span<const glm::dvec3> tangents, bool closed = false);

/// Exact. `start` turns about the axis through `centre`, anticlockwise if the axis points at you,
/// by up to 360 degrees either way. The breaks are in degrees turned.
PATCHLOOM_API Result<Curve> arc(const glm::dvec3& centre, const glm::dvec3& axis,
                                const glm::dvec3& start, double degrees);

/// Exact. It starts toward x from the centre, or toward y if the normal is near x.
PATCHLOOM_API Result<Curve> circle(const glm::dvec3& centre, const glm::dvec3& normal,
                                   double radius);

struct Helix {
    double radius = 1;
    double pitch = 1;  ///< The rise in one turn.
    double turns = 1;  ///< Negative for a left-handed one.
    std::optional<double> end_radius{};
    glm::dvec3 centre{0};
    glm::dvec3 axis{0, 0, 1};
};

/// Within 1e-9 of its radius. It starts as a circle does, and its parameter counts turns.
PATCHLOOM_API Result<Curve> helix(const Helix& shape);

/// One curve from several that follow each other, each in either direction. Gaps of up to 1e-5 of
/// their size are closed, the last one too.
PATCHLOOM_API Result<Curve> chained(std::span<const Curve> curves);

}  // namespace patchloom
