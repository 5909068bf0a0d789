#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/loft/ramp.hpp"
#include "patchloom/model/loft.hpp"
#include "spline/stencil.hpp"

namespace patchloom::lofting {

/// In degrees. A curve that turns by more at a joint has a corner there.
inline constexpr double least_curve_corner = 0.5;

/// One curve of a section. A "place" on it counts spans from its start, so joints are whole
/// numbers; on a loop, places run on round it.
struct Outline {
    enum class Kind { point, line, open, loop };

    std::string name;  ///< Of its section.
    Kind kind = Kind::open;
    bool is_first = false;  ///< Of its section, as given: the one that pairs refer to.
    bool is_exact = false;  ///< It was given as a curve, and may not be fitted again.
    std::vector<Bezier> spans;
    std::vector<bool> corners;        ///< For each joint, with both ends.
    std::vector<std::size_t> listed;  ///< The joint of each point, as it was given.
    std::vector<double> widths;       ///< Of each span, in the curve's own parameter.

    // These follow from the rest, by measure().
    double length = 0;
    Ramp share;      ///< From a place to its share of the length.
    Ramp parameter;  ///< From a place to its share of the curve's own parameter.

    /// Of each span's control points, if the loft is deformable. They are made after matching.
    std::vector<std::vector<Stencil>> stencils{};

    [[nodiscard]] bool is_loop() const { return kind == Kind::loop; }

    /// The span, and its own parameter. A joint belongs to the span after it.
    [[nodiscard]] std::pair<std::size_t, double> locate(double place) const;
    [[nodiscard]] glm::dvec3 at(double place) const;
    [[nodiscard]] Stencil stencil_at(double place) const;

    /// The places of the corners, less an open one's ends.
    [[nodiscard]] std::vector<double> corner_places() const;

    /// A polygon close to it, as places. A loop's last is its first again.
    [[nodiscard]] std::vector<double> polygon_places() const;

    void measure();
    void reverse();
};

struct OutlineRules {
    LoftProfile profile = LoftProfile::automatic;
    double tiny = 0;             ///< Points nearer than this are one.
    bool must_close = false;     ///< It is a loop even if it does not repeat its first point.
    bool keep_straight = false;  ///< Points that lie in line stay joints.
    std::vector<std::size_t> pinned{};  ///< Listed points that must be corners.
};

/// A straight one is Kind::line, whether or not it must close.
Outline outline_of(std::span<const glm::dvec3> points, const OutlineRules& rules);
Outline outline_of(const Curve& curve, const OutlineRules& rules);

/// Gives each point that was listed twice running a span of no length.
void restore_repeats(Outline& outline);

/// Which of these distinct points a person would call corners.
std::vector<bool> find_corners(std::span<const glm::dvec3> points, bool is_loop);

}  // namespace patchloom::lofting
