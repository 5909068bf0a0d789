#include "spline/quadratic_spline.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <glm/geometric.hpp>

namespace patchloom {

QuadraticSpline::QuadraticSpline(std::vector<glm::dvec3> points)
    : p_(std::move(points)), q_(quadratic_middles(p_)) {}

double QuadraticSpline::ringing(std::size_t span) const {
    const auto bend = [&](std::size_t i) {
        return i == 0 || i == q_.size() ? 0 : glm::length(p_[i - 1] - 2.0 * p_[i] + p_[i + 1]);
    };
    // A parabola bulges by an eighth of its bend; twice that passes as smooth.
    const double bulge = glm::length(q_[span] - (p_[span] + p_[span + 1]) / 2.0) / 2;
    return std::max(0.0, bulge - std::max(bend(span), bend(span + 1)) / 4);
}

Ringing worst_ringing(std::span<const QuadraticSpline> splines, double noise) {
    constexpr double visible = 0.025;  // Of the span's chord.
    Ringing worst;
    for (std::size_t i = 0; i < splines.size(); ++i) {
        const auto& points = splines[i].points();
        for (std::size_t span = 0; span + 1 < points.size(); ++span) {
            const double height = splines[i].ringing(span);
            const double chord = glm::distance(points[span], points[span + 1]);
            if (height > std::max({worst.height, visible * chord, noise})) {
                worst = {height, i, span};
            }
        }
    }
    return worst;
}

std::string ringing_warning(double height, std::string_view place) {
    return fmt::format(
        "the quadratic loft rings: it ripples by {:.3g} {}, echoing a kink, uneven spacing or "
        "noise in earlier points",
        height, place);
}

}  // namespace patchloom
