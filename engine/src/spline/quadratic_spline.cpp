#include "spline/quadratic_spline.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>
#include <glm/geometric.hpp>

namespace patchloom {

QuadraticSpline::QuadraticSpline(std::vector<glm::dvec3> points) : p_(std::move(points)) {
    if (p_.size() < 2) {
        return;
    }
    q_.reserve(p_.size() - 1);
    q_.push_back(p_.size() == 2 ? (p_[0] + p_[1]) / 2.0 : p_[1] + (p_[0] - p_[2]) / 4.0);
    for (std::size_t i = 1; i + 1 < p_.size(); ++i) {
        q_.push_back(2.0 * p_[i] - q_.back());
    }
}

glm::dvec3 QuadraticSpline::at(double x) const {
    const auto i = static_cast<std::size_t>(x);
    if (i >= q_.size()) {
        return p_.back();
    }
    const double u = x - static_cast<double>(i);
    return p_[i] + 2 * u * (1 - u) * (q_[i] - p_[i]) + u * u * (p_[i + 1] - p_[i]);
}

QuadraticSpline QuadraticSpline::resampled(std::size_t count) const {
    std::vector<glm::dvec3> samples(count);
    for (std::size_t i = 0; i < count; ++i) {
        samples[i] = at(static_cast<double>(i * q_.size()) / static_cast<double>(count - 1));
    }
    return QuadraticSpline(std::move(samples));
}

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
