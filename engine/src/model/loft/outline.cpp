#include "model/loft/outline.hpp"

#include <algorithm>
#include <numeric>

#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "patchloom/spline/interpolate.hpp"
#include "spline/bezier.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

constexpr double straight_on = 1e-6;  // Radians.
constexpr int chords_per_exact_span = 32;

/// The two ends of the line that all the points lie on, if there is one.
std::optional<Bezier> line_through(std::span<const glm::dvec3> points, double tiny) {
    const auto farthest_from = [&](const glm::dvec3& from) {
        return std::ranges::max(
            points, {}, [&](const glm::dvec3& point) { return squared_length(point - from); });
    };
    const glm::dvec3 end = farthest_from(points.front());
    const glm::dvec3 start = farthest_from(end);
    const glm::dvec3 along = unit_or_zero(end - start);
    const auto is_on = [&](const glm::dvec3& point) {
        return glm::length(across(point - start, along)) <= tiny;
    };
    return std::ranges::all_of(points, is_on) ? std::optional(Bezier{{start, end}}) : std::nullopt;
}

/// The points that shape an outline, before they are joined.
struct Vertices {
    std::vector<glm::dvec3> points;
    std::vector<std::size_t> listed;
    std::vector<bool> corners;
    bool repeats_first = false;
};

Vertices distinct_vertices(std::span<const glm::dvec3> given, double tiny) {
    Vertices found;
    for (const glm::dvec3& point : given) {
        if (found.points.empty() || glm::distance(point, found.points.back()) > tiny) {
            found.points.push_back(point);
        }
        found.listed.push_back(found.points.size() - 1);
    }
    while (found.points.size() > 2 && glm::distance(found.points.back(), given.front()) <= tiny) {
        found.points.pop_back();
        found.repeats_first = true;
    }
    return found;
}

/// Appends the spans from one corner to the next.
void join_run(std::span<const glm::dvec3> run, const OutlineRules& rules, Outline& outline,
              std::vector<std::size_t>& joints) {
    const auto is_straight = [&] {
        const glm::dvec3 chord = run.back() - run.front();
        return std::adjacent_find(run.begin(), run.end(), [&](const auto& a, const auto& b) {
                   return !(angle_between(b - a, chord) < straight_on &&
                            glm::dot(b - a, chord) > 0);
               }) == run.end();
    };
    if (run.size() == 2 || (!rules.keep_straight && is_straight())) {
        joints.insert(joints.end(), run.size() - 1, outline.spans.size());
        outline.spans.push_back({{run.front(), run.back()}});
        outline.corners.push_back(true);
        return;
    }
    const Curve curve = value_or_fail(interpolate(run));
    for (const Bezier& span : curve.spans()) {
        joints.push_back(outline.spans.size());
        outline.corners.push_back(&span == &curve.spans().front());
        outline.spans.push_back(span);
    }
}

void join_vertices(const Vertices& vertices, const OutlineRules& rules, Outline& outline) {
    const std::size_t count = vertices.points.size();
    const auto first =
        static_cast<std::size_t>(std::find(vertices.corners.begin(), vertices.corners.end(), true) -
                                 vertices.corners.begin());
    outline.listed = vertices.listed;
    if (first == count) {
        const Curve curve = value_or_fail(interpolate(vertices.points, {.periodic = true}));
        outline.spans.assign(curve.spans().begin(), curve.spans().end());
        outline.corners.assign(outline.spans.size() + 1, false);
        return;
    }
    std::vector<std::size_t> joints;  // Of the vertices, from the first corner on.
    std::vector<glm::dvec3> run{vertices.points[first]};
    for (std::size_t i = first + 1; i < first + count + (outline.is_loop() ? 1 : 0); ++i) {
        run.push_back(vertices.points[i % count]);
        if (vertices.corners[i % count]) {
            join_run(run, rules, outline, joints);
            run.erase(run.begin(), run.end() - 1);
        }
    }
    joints.push_back(outline.spans.size());
    outline.corners.push_back(true);

    // A loop starts again where it was listed from.
    const std::size_t start = joints[(count - first) % count];
    if (start > 0) {
        const auto by = static_cast<std::ptrdiff_t>(start);
        std::rotate(outline.spans.begin(), outline.spans.begin() + by, outline.spans.end());
        std::rotate(outline.corners.begin(), outline.corners.begin() + by,
                    outline.corners.end() - 1);
        outline.corners.back() = outline.corners.front();
    }
    const std::size_t spans = outline.spans.size();
    for (std::size_t& joint : outline.listed) {
        joint = joint >= count ? spans
                : outline.is_loop()
                    ? (joints[(joint + count - first) % count] + spans - start) % spans
                    : joints[joint];
    }
}

void mark_corners(Vertices& vertices, const OutlineRules& rules, bool is_loop) {
    const std::vector<glm::dvec3>& points = vertices.points;
    const std::size_t count = points.size();
    vertices.corners = rules.profile == LoftProfile::automatic ? find_corners(points, is_loop)
                                                               : std::vector<bool>(count);
    for (std::size_t i = 0; i < count && rules.profile == LoftProfile::polygon; ++i) {
        const double turn = angle_between(points[i] - points[(i + count - 1) % count],
                                          points[(i + 1) % count] - points[i]);
        vertices.corners[i] = rules.keep_straight || turn > straight_on / 4;
    }
    if (!is_loop) {
        vertices.corners.front() = vertices.corners.back() = true;
    }
    for (const std::size_t point : rules.pinned) {
        // Points in line would be dropped. One that turns must not become a kink.
        const std::size_t i = vertices.listed[point] % count;
        vertices.corners[i] =
            vertices.corners[i] || angle_between(points[i] - points[(i + count - 1) % count],
                                                 points[(i + 1) % count] - points[i]) < straight_on;
    }
}

}  // namespace

std::pair<std::size_t, double> Outline::locate(double place) const {
    const double whole =
        is_loop() ? std::floor(place)
                  : std::clamp(std::floor(place), 0.0, static_cast<double>(spans.size() - 1));
    return {wrapped(static_cast<std::ptrdiff_t>(whole), spans.size()), place - whole};
}

glm::dvec3 Outline::at(double place) const {
    const auto [span, t] = locate(place);
    return t == 0 ? spans[span].points.front() : spans[span].at(t);
}

Stencil Outline::stencil_at(double place) const {
    const auto [span, t] = locate(place);
    return kept(value_at(stencils[span], t));
}

std::vector<double> Outline::corner_places() const {
    std::vector<double> places;
    for (std::size_t joint = is_loop() ? 0 : 1; joint < spans.size(); ++joint) {
        if (corners[joint]) {
            places.push_back(static_cast<double>(joint));
        }
    }
    return places;
}

std::vector<double> Outline::polygon_places() const {
    const int chords = std::max(1, 256 / static_cast<int>(spans.size()));
    std::vector<double> places;
    for (std::size_t i = 0; i < spans.size(); ++i) {
        for (int k = 0; k < (spans[i].degree() > 1 ? chords : 1); ++k) {
            places.push_back(static_cast<double>(i) + static_cast<double>(k) / chords);
        }
    }
    places.push_back(static_cast<double>(spans.size()));
    return places;
}

// A spline through points has the chord for its parameter, which is near enough to its length.
void Outline::measure() {
    share = parameter = {{0}, {0}, is_loop()};
    for (std::size_t i = 0; i < spans.size(); ++i) {
        const bool is_even = !is_exact || (spans[i].degree() == 1 && spans[i].weights.empty());
        const int chords = is_even ? 1 : chords_per_exact_span;
        glm::dvec3 last = spans[i].points.front();
        for (int k = 1; k <= chords; ++k) {
            const double t = static_cast<double>(k) / chords;
            const glm::dvec3 point = k < chords ? spans[i].at(t) : spans[i].points.back();
            share.xs.push_back(static_cast<double>(i) + t);
            share.ys.push_back(share.ys.back() + glm::distance(std::exchange(last, point), point));
        }
        parameter.xs.push_back(share.xs.back());
        parameter.ys.push_back(is_exact ? parameter.ys.back() + widths[i] : share.ys.back());
    }
    length = share.ys.back();
    for (Ramp* ramp : {&share, &parameter}) {
        std::ranges::for_each(ramp->ys, [total = ramp->ys.back()](double& y) { y /= total; });
    }
}

void Outline::reverse() {
    std::ranges::reverse(spans);
    for (Bezier& span : spans) {
        std::ranges::reverse(span.points);
        std::ranges::reverse(span.weights);
    }
    std::reverse(corners.begin(), corners.end());
    std::ranges::reverse(widths);
    for (std::size_t& joint : listed) {
        joint = spans.size() - joint;
    }
    measure();
}

Outline outline_of(std::span<const glm::dvec3> points, const OutlineRules& rules) {
    Vertices vertices = distinct_vertices(points, rules.tiny);
    Outline outline;
    if (vertices.points.size() == 1) {
        outline.kind = Outline::Kind::point;
        outline.spans = {{{points.front(), points.front()}}};
        return outline;
    }
    const bool closes = vertices.repeats_first || rules.must_close;
    const std::optional<Bezier> line = line_through(vertices.points, rules.tiny);
    outline.kind = line ? Outline::Kind::line : closes ? Outline::Kind::loop : Outline::Kind::open;
    if (line && closes) {
        vertices = distinct_vertices(line->points, rules.tiny);
        vertices.listed.resize(points.size(), 1);
    }
    mark_corners(vertices, rules, outline.is_loop());
    join_vertices(vertices, rules, outline);
    for (const std::size_t point : rules.pinned) {
        outline.corners[outline.listed[point]] = true;
    }
    outline.corners.front() = outline.corners.back() =
        outline.corners.front() || outline.corners.back();
    outline.measure();
    return outline;
}

Outline outline_of(const Curve& curve, const OutlineRules& rules) {
    std::vector<glm::dvec3> net;
    for (const Bezier& span : curve.spans()) {
        net.insert(net.end(), span.points.begin(), span.points.end());
    }
    if (line_through(net, rules.tiny)) {
        std::vector<glm::dvec3> joints;
        std::ranges::transform(curve.breaks(), std::back_inserter(joints),
                               [&](double t) { return curve.at(t); });
        return outline_of(joints, rules);
    }
    Outline outline{.is_exact = true, .spans = {curve.spans().begin(), curve.spans().end()}};
    std::adjacent_difference(curve.breaks().begin(), curve.breaks().end(),
                             std::back_inserter(outline.widths));
    outline.widths.erase(outline.widths.begin());
    outline.listed.resize(curve.breaks().size());
    std::iota(outline.listed.begin(), outline.listed.end(), 0);
    if (glm::distance(net.front(), net.back()) <= rules.tiny) {
        outline.kind = Outline::Kind::loop;
        outline.spans.back().points.back() = net.front();
    } else if (rules.must_close) {
        outline.kind = Outline::Kind::loop;
        outline.spans.push_back({{net.back(), net.front()}});
        outline.widths.push_back(1);
    }
    const std::size_t count = outline.spans.size();
    outline.corners.assign(count + 1, true);
    for (std::size_t i = outline.is_loop() ? 0 : 1; i < count; ++i) {
        const double turn = angle_between(outline.spans[(i + count - 1) % count].direction(1),
                                          outline.spans[i].direction(0));
        const auto is_here = [&](std::size_t point) { return point % count == i; };
        outline.corners[i] =
            turn > glm::radians(least_curve_corner) || std::ranges::any_of(rules.pinned, is_here);
    }
    outline.corners.back() = outline.corners.front();
    outline.measure();
    return outline;
}

void restore_repeats(Outline& outline) {
    std::vector<Bezier> spans;
    std::vector<bool> corners;
    for (std::size_t i = 0; i < outline.listed.size(); ++i) {
        const std::size_t joint = outline.listed[i];
        const bool is_repeated = i + 1 < outline.listed.size() && outline.listed[i + 1] == joint;
        const bool is_repeat = i > 0 && outline.listed[i - 1] == joint;
        corners.push_back(outline.corners[joint] || is_repeated || is_repeat);
        if (is_repeated) {
            spans.push_back({std::vector(2, outline.at(static_cast<double>(joint)))});
        } else if (joint < outline.spans.size()) {
            spans.push_back(outline.spans[joint]);
        }
    }
    corners.resize(spans.size() + 1);
    corners.front() = corners.back() = corners.front() || corners.back();
    outline.spans = std::move(spans);
    outline.corners = std::move(corners);
    std::iota(outline.listed.begin(), outline.listed.end(), 0);
    outline.measure();
}

}  // namespace patchloom::lofting
