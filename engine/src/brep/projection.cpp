#include "brep/projection.hpp"

#include <algorithm>

#include "brep/curve_fit.hpp"
#include "core/failure.hpp"
#include "patch/iso_lines.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

/// Of an edge that ends at a pole. Within it, noise in the file would swing the pcurve about.
constexpr double polar_share = 0.01;

/// Following an edge more closely than a quarter of its own gap would only trace that gap's noise.
FitSample sample_of(const SurfaceMap::Foot& foot, const Precision& precision) {
    return {{foot.uv, 0},
            {std::max(precision.fit, foot.distance / 4) / glm::max(foot.speeds, 1e-100), 1}};
}

/// Between a curve and the image of its pcurve, or the first that is over `enough`.
double widest_gap(const TrimmedCurve& curve, const TrimmedCurve& pcurve, const SurfaceMap& map,
                  double enough) {
    const std::size_t steps = 5 + 2 * curve.span_count();
    double widest = 0;
    for (std::size_t i = 0; i <= steps && widest <= enough; ++i) {
        const double t = curve.parameter(static_cast<double>(i) / static_cast<double>(steps));
        widest = std::max(widest, glm::distance(map.at(pcurve.at(t)).position, curve.at(t)));
    }
    return widest;
}

/// Walks along an edge from one known place, so that each foot is sought beside the last.
class Tracker {
public:
    Tracker(const TrimmedCurve& curve, const SurfaceMap& map, const Precision& precision)
        : curve_(curve), map_(map), precision_(precision) {
        for (const int end : {0, 1}) {
            poles_[end] = pole_at(map, curve, curve.along(end), precision);
        }
        low_ = curve.parameter(poles_[0] != nullptr ? polar_share : 0);
        high_ = curve.parameter(poles_[1] != nullptr ? 1 - polar_share : 1);
    }

    [[nodiscard]] bool can_start_at(double t) const { return t >= low_ && t <= high_; }

    /// Gives the widest gap that it met.
    double walk_from(double t, const SurfaceMap::Foot& foot) {
        const std::size_t steps =
            std::max<std::size_t>(map_.has_closed_form() ? 4 : 6, curve_.span_count());
        const auto station = [&](std::size_t i) {
            return std::lerp(low_, high_, static_cast<double>(i) / static_cast<double>(steps));
        };
        marks_.clear();
        marks_.reserve(steps + 4);
        marks_.push_back({t, foot});
        for (std::size_t i = steps + 1; i-- > 0;) {
            if (station(i) < t) {
                step_to(station(i), 0);
            }
        }
        std::ranges::reverse(marks_);
        for (std::size_t i = 0; i <= steps; ++i) {
            if (station(i) > t) {
                step_to(station(i), 0);
            }
        }
        return std::ranges::max(marks_, {}, [](const Mark& mark) { return mark.foot.distance; })
            .foot.distance;
    }

    TrimmedCurve pcurve() {
        for (const int end : {0, 1}) {
            if (poles_[end] != nullptr) {
                reach_pole(end);
            }
        }
        if (const std::optional<TrimmedCurve> line =
                map_.has_closed_form() ? as_line() : as_iso_line()) {
            return *line;
        }
        return fit_curve([&](double t) { return at(t); }, curve_.breaks());
    }

private:
    struct Mark {
        double t;
        SurfaceMap::Foot foot;
    };

    /// A step that goes far round may have gone the wrong way round, so it is taken in halves.
    void step_to(double t, int depth) {
        constexpr int deepest = 16;
        const Mark last = marks_.back();
        const SurfaceMap::Foot foot = map_.foot_near(curve_.at(t), last.foot.uv);
        const glm::dvec2 laps = glm::abs(foot.uv - last.foot.uv);
        const glm::dvec2& period = map_.period();
        const bool goes_far =
            (period.x > 0 && laps.x > 0.3 * period.x) || (period.y > 0 && laps.y > 0.3 * period.y);
        const bool is_lost = !map_.has_closed_form() && depth < 3 &&
                             foot.distance > std::max(precision_.gap, 4 * last.foot.distance);
        if ((goes_far || is_lost) && depth < deepest && ++halvings_ < 256) {
            step_to((last.t + t) / 2, depth + 1);
            step_to(t, depth + 1);
        } else {
            marks_.push_back({t, foot});
        }
    }

    /// There any value of one coordinate is right, so it runs on from how the edge comes in.
    void reach_pole(int end) {
        const int axis = poles_[end]->axis;
        const Mark near = end == 0 ? marks_.front() : marks_.back();
        const double t = curve_.parameter(end);
        const glm::dvec2 onward =
            2.0 * near.foot.uv - map_.foot_near(curve_.at(2 * near.t - t), near.foot.uv).uv;
        SurfaceMap::Foot foot = map_.foot_near(curve_.at(t), onward);
        // Two poles may be one point, as on a horn torus.
        const bool has_jumped = std::abs(foot.uv[axis] - onward[axis]) >
                                (map_.domain().max - map_.domain().min)[axis] / 2;
        foot.uv[axis] =
            has_jumped ? (map_.domain().max + map_.domain().min - foot.uv)[axis] : foot.uv[axis];
        foot.uv[1 - axis] = map_.period()[1 - axis] > 0 ? onward[1 - axis]
                                                        : glm::clamp(onward, map_.domain().min,
                                                                     map_.domain().max)[1 - axis];
        foot.speeds[1 - axis] = 0;
        marks_.insert(end == 0 ? marks_.begin() : marks_.end(), {t, foot});
    }

    /// Five points settle it for a conic on an elementary surface, and most edges are such.
    [[nodiscard]] std::optional<TrimmedCurve> as_line() const {
        if (curve_.spline() != nullptr) {
            return std::nullopt;
        }
        const glm::dvec2& middle = marks_[marks_.size() / 2].foot.uv;
        std::array ends{marks_.front().foot.uv, marks_.back().foot.uv};
        for (const int axis : {0, 1}) {
            const auto keeps_to = [&](double from, double to) {
                return std::ranges::all_of(marks_, [&](const Mark& mark) {
                    const double share =
                        (mark.t - curve_.start()) / (curve_.end() - curve_.start());
                    return std::abs(from + share * (to - from) - mark.foot.uv[axis]) <=
                           sample_of(mark.foot, precision_).tolerance[axis];
                });
            };
            if (keeps_to(middle[axis], middle[axis])) {
                ends[0][axis] = ends[1][axis] = middle[axis];
            } else if (!keeps_to(ends[0][axis], ends[1][axis])) {
                return std::nullopt;
            }
        }
        return TrimmedCurve::segment({ends[0], 0}, {ends[1], 0}, curve_.start(), curve_.end());
    }

    /// Many edges are lines of their surface, with its own parameter. That is told from the middle,
    /// since near a cusp the nearest point may be on the wrong sheet.
    [[nodiscard]] std::optional<TrimmedCurve> as_iso_line() const {
        const Mark& first = marks_[marks_.size() / 3];
        const Mark& second = marks_[2 * marks_.size() / 3];
        const glm::dvec2 step = second.foot.uv - first.foot.uv;
        const glm::bvec2 is_level = glm::lessThanEqual(
            glm::abs(step), glm::dvec2(sample_of(first.foot, precision_).tolerance));
        if (is_level.x == is_level.y) {
            return std::nullopt;
        }
        const glm::dvec2 velocity = glm::mix(step / (second.t - first.t), glm::dvec2(0), is_level);
        const TrimmedCurve line = TrimmedCurve::line({first.foot.uv - first.t * velocity, 0},
                                                     {velocity, 0}, curve_.start(), curve_.end());
        return widest_gap(curve_, line, map_, precision_.fit) <= precision_.fit
                   ? std::optional(line)
                   : std::nullopt;
    }

    FitSample at(double t) {
        const auto after = std::lower_bound(marks_.begin() + 1, marks_.end() - 1, t,
                                            [](const Mark& mark, double v) { return mark.t < v; });
        const Mark& before = after[-1];
        if (t == before.t || t == after->t) {
            return sample_of(t == before.t ? before.foot : after->foot, precision_);
        }
        const glm::dvec2 guess =
            glm::mix(before.foot.uv, after->foot.uv, (t - before.t) / (after->t - before.t));
        SurfaceMap::Foot foot = map_.foot_near(curve_.at(t), guess);
        if (!can_start_at(t)) {
            const int along = 1 - poles_[t < low_ ? 0 : 1]->axis;
            foot.uv[along] = guess[along];
            foot.speeds[along] = 0;
        }
        return sample_of(foot, precision_);
    }

    const TrimmedCurve& curve_;
    const SurfaceMap& map_;
    const Precision& precision_;
    std::array<const Pole*, 2> poles_{};
    double low_ = 0;
    double high_ = 1;
    std::vector<Mark> marks_;  // In the order of t, once the walk is over.
    int halvings_ = 0;
};

Projection onto_plane(const TrimmedCurve& curve, const Frame& frame) {
    const glm::dmat3 axes = glm::transpose(glm::dmat3(frame.x, frame.y, glm::dvec3(0)));
    glm::dmat4 flatten(axes);
    flatten[3] = {axes * -frame.origin, 1};
    return {curve.transformed(flatten), std::abs(frame.local(curve.along(0.5)).z)};
}

}  // namespace

// A pcurve only gives normals and guides the triangles, since the edge places the vertices. So it
// can be rougher than the finest tolerance.
Precision::Precision(double face_size, double model_size, double uncertainty)
    : fit(std::max(4e-6 * face_size, fit_share * model_size)),
      gap(std::max(1e-4 * face_size, std::min(uncertainty, 1e-3 * face_size))),
      pole(1e-3 * face_size) {}

const Pole* pole_at(const SurfaceMap& map, const TrimmedCurve& edge, const glm::dvec3& point,
                    const Precision& precision) {
    for (const Pole& pole : map.poles()) {
        // A small edge may lie wholly beside a pole, and go round it.
        const double distance = glm::distance(point, pole.point);
        if (distance <= precision.pole && distance <= polar_share / 4 * edge.extent().size()) {
            return &pole;
        }
    }
    return nullptr;
}

Projection project(const TrimmedCurve& curve, const SurfaceMap& map, const Precision& precision,
                   const std::optional<Hint>& hint) {
    if (const auto* plane = map.surface().as<Plane>()) {
        return onto_plane(curve, plane->frame);
    }
    std::optional<Tracker> best;
    double least = std::numeric_limits<double>::infinity();
    const auto try_from = [&](double t, const SurfaceMap::Foot& foot) {
        Tracker tracker(curve, map, precision);
        const double gap = tracker.can_start_at(t) ? tracker.walk_from(t, foot) : least;
        // The hint keeps a loop together where a surface overlaps itself, so it wins a near tie.
        if (gap < least / 2) {
            least = gap;
            best.emplace(std::move(tracker));
        }
        return best && (least <= precision.gap || map.has_closed_form());
    };
    if (!hint || !try_from(hint->t, map.foot_near(curve.at(hint->t), hint->uv))) {
        for (const double share : {0.5, 0.1, 0.9}) {
            if (try_from(curve.parameter(share), map.foot_of(curve.along(share), precision.gap))) {
                break;
            }
        }
    }
    if (!best) {
        fail(ErrorCode::invalid_input, "one of its edges cannot be projected onto its surface");
    }
    return {best->pcurve(), least};
}

Projection corrected(const TrimmedCurve& curve, const TrimmedCurve& pcurve, const SurfaceMap& map,
                     const Precision& precision) {
    if (const double widest = widest_gap(curve, pcurve, map, precision.fit);
        widest <= precision.fit) {
        return {pcurve, widest};
    }
    const double middle = curve.parameter(0.5);
    return project(curve, map, precision, Hint{middle, pcurve.at(middle)});
}

TrimmedCurve image_of(const TrimmedCurve& pcurve, const SurfaceMap& map, double tolerance) {
    const Extent extent = pcurve.extent();
    if (const auto* plane = map.surface().as<Plane>()) {
        return pcurve.transformed(plane->frame.matrix());
    }
    // No polynomial follows it across a crease, so the surface's own lines are joints too.
    std::vector<double> joints = pcurve.breaks();
    const double margin = 1e-8 * (pcurve.end() - pcurve.start());
    for (int axis = 0; axis < 2 && pcurve.kind() != TrimmedCurve::Kind::ellipse; ++axis) {
        const double width = extent.max[axis] - extent.min[axis];
        if (map.surface().as<NurbsSurface>() != nullptr && width > 0) {
            std::vector<IsoLine> lines;
            for (const double value : map.breaks(axis, extent.min[axis], extent.max[axis])) {
                lines.push_back({value, 1e-9 * width});
            }
            add_crossings(pcurve, axis, std::span(lines).subspan(1, lines.size() - 2), joints);
        }
    }
    std::ranges::sort(joints);
    joints.erase(std::unique(joints.begin(), joints.end(),
                             [&](double a, double b) { return b - a < margin; }),
                 joints.end());
    joints.back() = pcurve.end();
    return fit_curve(
        [&](double t) {
            return FitSample{map.at(pcurve.at(t)).position, glm::dvec3(tolerance / 2)};
        },
        joints);
}

TrimmedCurve image_of(const TrimmedCurve& pcurve, const SurfaceMap& map) {
    Extent extent;
    for (const double share : {0.0, 0.29, 0.5, 0.77, 1.0}) {
        extent.add(map.at(pcurve.along(share)).position);
    }
    // Along a pole it has no size, and only rounding would be fitted.
    return image_of(pcurve, map,
                    10 * fit_share * extent.size() + 1e-10 * (1 + glm::length(extent.centre())));
}

Loop window_loop(const SurfaceMap& map, const Window& window, Brep& brep) {
    const auto& [min, max] = window;
    if (!std::isfinite(glm::length(max - min)) || !(min.x < max.x && min.y < max.y)) {
        fail(ErrorCode::invalid_input, "it has no boundary, and neither has its surface");
    }
    const std::array corners{min, glm::dvec2(max.x, min.y), max, glm::dvec2(min.x, max.y)};
    std::array<std::uint32_t, 4> vertices{};
    std::ranges::transform(corners, vertices.begin(), [&](const glm::dvec2& uv) {
        return brep.add_vertex(map.at(uv).position);
    });
    Loop loop;
    for (std::size_t side = 0; side < 4; ++side) {
        const bool is_backward = side >= 2;
        const std::size_t from = is_backward ? (side + 1) % 4 : side;
        const std::size_t to = is_backward ? side : side + 1;
        const int along = static_cast<int>(side % 2);
        loop.push_back(
            {brep.add_edge(
                 map.iso_curve(1 - along, corners[from][1 - along], min[along], max[along]),
                 {vertices[from], vertices[to]}),
             is_backward,
             TrimmedCurve::segment({corners[from], 0}, {corners[to], 0}, min[along], max[along])});
    }
    return loop;
}

}  // namespace patchloom::brep
