#include "patchloom/spline/curve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace {

void check_spans(std::span<const Bezier> spans) {
    if (spans.empty()) {
        fail(ErrorCode::invalid_input, "a curve needs at least one span");
    }
    for (const Bezier& span : spans) {
        check_degree(static_cast<std::uint32_t>(std::max<std::size_t>(span.points.size(), 1) - 1),
                     "the curve");
        check_points(span.points, "the curve");
        check_weights(span.weights, span.points.size(), "the curve");
    }
}

/// Makes one point of ends that only rounding parts.
void close_joints(std::span<Bezier> spans) {
    const glm::dvec3 start = spans.front().points.front();
    double extent = 0;
    for (const Bezier& span : spans) {
        for (const glm::dvec3& point : span.points) {
            extent = std::max(extent, squared_length(point - start));
        }
    }
    const double reach =
        1e-9 * std::sqrt(extent) + 16 * std::numeric_limits<double>::epsilon() * glm::length(start);
    for (std::size_t i = 0; i < spans.size(); ++i) {
        const glm::dvec3 next = spans[(i + 1) % spans.size()].points.front();
        const double gap = glm::distance(spans[i].points.back(), next);
        if (gap <= reach) {
            spans[i].points.back() = next;
        } else if (i + 1 < spans.size()) {
            fail(ErrorCode::invalid_input, "the curve has a gap of {:.3g} after span {}", gap,
                 i + 1);
        }
    }
}

}  // namespace

Result<Curve> Curve::create(std::vector<Bezier> spans, std::vector<double> breaks) {
    return guarded<Curve>([&] {
        check_spans(spans);
        close_joints(spans);
        if (breaks.empty()) {
            breaks.resize(spans.size() + 1);
            std::iota(breaks.begin(), breaks.end(), 0.0);
        }
        const auto is_empty = [](double from, double to) {
            return !(to > from && std::isfinite(to - from));
        };
        if (breaks.size() != spans.size() + 1 ||
            std::adjacent_find(breaks.begin(), breaks.end(), is_empty) != breaks.end()) {
            fail(ErrorCode::invalid_input, "{} spans need {} breaks, each greater than the last",
                 spans.size(), spans.size() + 1);
        }
        return Curve(std::move(spans), std::move(breaks));
    });
}

bool Curve::is_closed() const {
    return spans_.front().points.front() == spans_.back().points.back();
}

std::pair<std::size_t, double> Curve::locate(double t) const {
    if ((t < start() || t > end()) && is_closed()) {
        t -= (end() - start()) * std::floor((t - start()) / (end() - start()));
    }
    const auto after = std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, t);
    return {after - breaks_.begin() - 1,
            std::clamp((t - after[-1]) / (after[0] - after[-1]), 0.0, 1.0)};
}

CurveSample Curve::sample(double t) const {
    const auto [span, within] = locate(t);
    const double width = breaks_[span + 1] - breaks_[span];
    const CurveSample own = spans_[span].sample(within);
    return {own.position, own.first / width, own.second / width / width};
}

glm::dvec3 Curve::direction(double t) const {
    const auto [span, within] = locate(t);
    return spans_[span].direction(within);
}

Curve Curve::reversed() const {
    Curve other = *this;
    std::transform(spans_.rbegin(), spans_.rend(), other.spans_.begin(),
                   [](const Bezier& span) { return span.reversed(); });
    std::transform(breaks_.rbegin(), breaks_.rend() - 1, other.breaks_.begin(),
                   [&](double t) { return start() + (end() - t); });
    return other;
}

Curve Curve::transformed(const glm::dmat4& matrix) const {
    Curve other = *this;
    for (Bezier& span : other.spans_) {
        for (glm::dvec3& point : span.points) {
            point = matrix * glm::dvec4(point, 1);
        }
    }
    return other;
}

Result<Curve> polyline(std::span<const glm::dvec3> points, bool closed) {
    if (points.size() < 2) {
        return Error{.message = "a polyline needs at least two points"};
    }
    std::vector<Bezier> sides(points.size() - (closed && points.front() != points.back() ? 0 : 1));
    for (std::size_t i = 0; i < sides.size(); ++i) {
        sides[i].points = {points[i], points[(i + 1) % points.size()]};
    }
    return Curve::create(std::move(sides));
}

Result<Curve> hermite(std::span<const glm::dvec3> points, std::span<const glm::dvec3> tangents,
                      bool closed) {
    if (points.size() < 2 || tangents.size() != points.size()) {
        return Error{.message = "a Hermite curve needs two points or more, and a tangent for each"};
    }
    std::vector<Bezier> spans(points.size() - (closed ? 0 : 1));
    for (std::size_t i = 0; i < spans.size(); ++i) {
        const std::size_t next = (i + 1) % points.size();
        spans[i].points = {points[i], points[i] + tangents[i] / 3.0,
                           points[next] - tangents[next] / 3.0, points[next]};
    }
    return Curve::create(std::move(spans));
}

}  // namespace patchloom
