#include "brep/surface_map.hpp"

#include <algorithm>
#include <numbers>

#include "core/failure.hpp"
#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr double half_turn = std::numbers::pi;

Revolution turned(const Frame& frame, TrimmedCurve profile) {
    return {std::move(profile), frame.origin, glm::cross(frame.x, frame.y)};
}

Extrusion as_sweep(const Plane& plane) {
    return {TrimmedCurve::line(plane.frame.origin, plane.frame.x, -endless, endless),
            plane.frame.y};
}

Revolution as_sweep(const Cylinder& cylinder) {
    const Frame& frame = cylinder.frame;
    return turned(frame, TrimmedCurve::line(frame.origin + cylinder.radius * frame.x, frame.z,
                                            -endless, endless));
}

Revolution as_sweep(const Cone& cone) {
    const Frame& frame = cone.frame;
    const double sine = std::sin(cone.half_angle);
    std::array range{-endless, endless};
    if (sine != 0) {
        range[sine > 0 ? 0 : 1] = -cone.radius / sine;  // The apex.
    }
    return turned(frame, TrimmedCurve::line(frame.origin + cone.radius * frame.x,
                                            sine * frame.x + std::cos(cone.half_angle) * frame.z,
                                            range[0], range[1]));
}

Revolution as_sweep(const Torus& torus) {
    const Frame& frame = torus.frame;
    const double reach = std::acos(std::clamp(-torus.major / torus.minor, -1.0, 1.0));
    return turned(frame,
                  TrimmedCurve::ellipse(frame.origin + torus.major * frame.x, torus.minor * frame.x,
                                        torus.minor * frame.z, -reach, reach));
}

Revolution as_sweep(const Sphere& sphere) {
    return as_sweep(Torus{sphere.frame, 0, sphere.radius});
}

template <class Form>
const Form& as_sweep(const Form& form) {
    return form;
}

}  // namespace

SurfaceMap::SurfaceMap(const Surface& surface) : surface_(&surface), frame_(frame_of(surface)) {
    std::visit(
        [&]<class Form>(const Form& form) {
            if constexpr (std::is_same_v<Form, NurbsSurface>) {
                nurbs_.emplace(form);
                find_seams_and_poles();
            } else {
                sweep(as_sweep(form));
            }
        },
        surface.form);
}

void SurfaceMap::sweep(const Extrusion& form) {
    extrusion_ = form;
    domain_ = {{form.profile.start(), -endless}, {form.profile.end(), endless}};
    period_ = {form.profile.period(), 0};
}

void SurfaceMap::sweep(const Revolution& form) {
    revolution_ = form;
    const TrimmedCurve& profile = form.profile;
    domain_ = {{0, profile.start()}, {2 * half_turn, profile.end()}};
    const bool is_bounded = std::isfinite(profile.end() - profile.start());
    for (const bool is_at_max : {false, true}) {
        const double v = is_at_max ? profile.end() : profile.start();
        const glm::dvec3 arm = across(profile.at(v) - form.origin, form.axis);
        if (std::isfinite(v) &&
            (!is_bounded || glm::length(arm) <= meeting_share * profile.extent().size())) {
            poles_.push_back({1, v, is_at_max, profile.at(v) - arm});
        }
    }
    period_ = {2 * half_turn, poles_.empty() ? profile.period() : 0};
}

void SurfaceMap::find_seams_and_poles() {
    constexpr std::array shares{0.0, 0.23, 0.5, 0.81, 1.0};
    const auto& [u, v] = nurbs_->axes;
    domain_ = {{u.spans.front().from, v.spans.front().from},
               {u.spans.back().to, v.spans.back().to}};
    Extent extent;
    for (const glm::dvec3& point : nurbs_->surface.points) {
        extent.add(point);
    }
    const double reach = meeting_share * extent.size();
    for (const int axis : {0, 1}) {
        const auto point = [&](double level, double along) {
            const glm::dvec2 share =
                axis == 0 ? glm::dvec2(level, along) : glm::dvec2(along, level);
            return nurbs_->at(glm::mix(domain_.min, domain_.max, share)).position;
        };
        std::array<Extent, 2> sides;
        double widest_gap = 0;
        for (const double along : shares) {
            const std::array ends{point(0, along), point(1, along)};
            sides[0].add(ends[0]);
            sides[1].add(ends[1]);
            widest_gap = std::max(widest_gap, glm::distance(ends[0], ends[1]));
        }
        // A sliver's two sides are near each other too, but so is its middle.
        const auto width = [&](double level) {
            return glm::distance(point(0, 0.5), point(level, 0.5));
        };
        for (const bool is_at_max : {false, true}) {
            const Extent& side = sides[is_at_max ? 1 : 0];
            if (side.size() <= reach &&
                glm::distance(point(0.5, 0), point(0.5, 0.43)) > 10 * side.size()) {
                poles_.push_back({axis, is_at_max ? domain_.max[axis] : domain_.min[axis],
                                  is_at_max, side.centre()});
            }
        }
        if (widest_gap <= 10 * reach && sides[0].size() > reach &&
            std::max(width(0.5), width(0.23)) > 100 * widest_gap) {
            period_[axis] = domain_.max[axis] - domain_.min[axis];
        }
    }
}

bool SurfaceMap::is_closed() const {
    const auto closes = [&](int axis) {
        return period_[axis] > 0 || std::ranges::count(poles_, axis, &Pole::axis) == 2;
    };
    return period_ != glm::dvec2(0) && closes(0) && closes(1);
}

glm::dvec2 SurfaceMap::wrapped(glm::dvec2 uv) const {
    for (const int axis : {0, 1}) {
        if (period_[axis] > 0 && (uv[axis] < domain_.min[axis] || uv[axis] > domain_.max[axis])) {
            uv[axis] -= period_[axis] * std::floor((uv[axis] - domain_.min[axis]) / period_[axis]);
        }
    }
    return glm::clamp(uv, domain_.min, domain_.max);
}

glm::dvec2 SurfaceMap::clamped(glm::dvec2 uv) const {
    return glm::mix(glm::clamp(uv, domain_.min, domain_.max), uv,
                    glm::greaterThan(period_, glm::dvec2(0)));
}

FirstOrder SurfaceMap::at(const glm::dvec2& uv) const {
    if (nurbs_) {
        return nurbs_->at(wrapped(uv));
    }
    if (extrusion_) {
        const CurvePoint foot = extrusion_->profile.evaluate(wrapped(uv).x);
        return {foot.position + uv.y * extrusion_->direction, foot.derivative,
                extrusion_->direction};
    }
    const glm::dvec3& axis = revolution_->axis;
    const CurvePoint first = revolution_->profile.evaluate(wrapped(uv).y);
    const double cosine = std::cos(uv.x);
    const double sine = std::sin(uv.x);
    const auto turn = [&](const glm::dvec3& v) {
        return v + (cosine - 1) * across(v, axis) + sine * glm::cross(axis, v);
    };
    const glm::dvec3 arm = turn(first.position - revolution_->origin);
    return {revolution_->origin + arm, glm::cross(axis, arm), turn(first.derivative)};
}

SurfaceMap::Foot SurfaceMap::closed_form_foot(const glm::dvec3& point) const {
    const glm::dvec3 own = frame_->local(point);
    if (extrusion_) {
        return {own, std::abs(own.z), glm::dvec2(1)};
    }
    const glm::dvec2 meridian(std::sqrt(own.x * own.x + own.y * own.y), own.z);
    const TrimmedCurve& profile = revolution_->profile;
    const glm::dvec2 arm =
        meridian - glm::dvec2(glm::dot(profile.origin() - frame_->origin, frame_->x), 0);
    const double u = std::atan2(own.y, own.x);
    if (profile.kind() == TrimmedCurve::Kind::line) {
        const glm::dvec2 way(glm::dot(profile.a(), frame_->x), glm::dot(profile.a(), frame_->z));
        const double v = std::clamp(glm::dot(arm, way), profile.start(), profile.end());
        return {{u, v}, glm::length(arm - v * way), {meridian.x, 1}};
    }
    const double radius = glm::length(profile.a());
    return {clamped({u, std::atan2(arm.y, arm.x)}),
            std::abs(glm::length(arm) - radius),
            {meridian.x, radius}};
}

// Gauss-Newton steps, which converge as Newton's do since the point is all but on the surface.
SurfaceMap::Foot SurfaceMap::foot_near(const glm::dvec3& point, const glm::dvec2& guess) const {
    constexpr int most_steps = 30;
    if (frame_ != nullptr) {
        Foot foot = closed_form_foot(point);
        for (const int axis : {0, 1}) {
            foot.uv[axis] +=
                period_[axis] > 0
                    ? period_[axis] * std::round((guess - foot.uv)[axis] / period_[axis])
                    : 0;
        }
        return foot;
    }
    const glm::dvec2 size = domain_.max - domain_.min;
    glm::dvec2 uv = clamped(guess);
    FirstOrder here = at(uv);
    double damping = 1;
    for (int step = 0; step < most_steps; ++step) {
        const glm::dvec3 off = point - here.position;
        const glm::dvec2 pull(glm::dot(off, here.su), glm::dot(off, here.sv));
        const glm::dvec2 squares(squared_length(here.su), squared_length(here.sv));
        const double mixed = glm::dot(here.su, here.sv);
        const double area = squares.x * squares.y - mixed * mixed;
        const glm::dvec2 apart = pull / glm::max(squares, 1e-300);
        glm::dvec2 move = area > 1e-12 * squares.x * squares.y
                              ? glm::dvec2(squares.y * pull.x - mixed * pull.y,
                                           squares.x * pull.y - mixed * pull.x) /
                                    area
                              : apart / 2.0;
        // Against a side of the domain, it slides along that side.
        for (const int axis : {0, 1}) {
            if (move[axis] != 0 && clamped(uv + move)[axis] == uv[axis] && period_[axis] == 0) {
                move[1 - axis] = apart[1 - axis];
                break;
            }
        }
        const glm::dvec2 next = clamped(uv + damping * glm::clamp(move, -size / 4.0, size / 4.0));
        const glm::dvec2 travel = (next - uv) * (next - uv) * squares;
        const glm::dvec2 share = glm::abs(next - uv) / glm::min(size, 1.0 + glm::abs(uv));
        // The error after so short a step is its square, so there is no need to look again.
        if (!(std::max(share.x, share.y) > 1e-7 &&
              travel.x + travel.y > 1e-4 * squared_length(off))) {
            here.position += (next - uv).x * here.su + (next - uv).y * here.sv;
            uv = std::isfinite(next.x + next.y) ? next : uv;
            break;
        }
        const FirstOrder there = at(next);
        if (squared_length(point - there.position) < squared_length(off)) {
            uv = next;
            here = there;
            damping = 1;
        } else {
            damping /= 4;
        }
    }
    return {uv, glm::distance(point, here.position), {glm::length(here.su), glm::length(here.sv)}};
}

std::vector<double> SurfaceMap::breaks(int axis, double from, double to) const {
    if (!nurbs_) {
        const TrimmedCurve& profile = extrusion_ ? extrusion_->profile : revolution_->profile;
        return axis == (extrusion_ ? 0 : 1) ? profile.part(from, to).breaks()
               : extrusion_                 ? std::vector{from, to}
                                            : TrimmedCurve::ellipse({}, {}, {}, from, to).breaks();
    }
    std::vector<double> lines{from};
    for (const KnotSpan& span : nurbs_->axes[axis].spans) {
        const double line =
            span.from +
            (period_[axis] > 0 ? period_[axis] * std::ceil((from - span.from) / period_[axis]) : 0);
        lines.insert(lines.end(), line > from && line < to ? 1 : 0, line);
    }
    std::ranges::sort(lines);
    lines.push_back(to);
    return lines;
}

std::vector<double> SurfaceMap::stations(int axis) const {
    if (!std::isfinite(domain_.max[axis] - domain_.min[axis])) {
        return {0};  // Along a line, one step of the search leads anywhere.
    }
    const std::vector<double> lines = breaks(axis, domain_.min[axis], domain_.max[axis]);
    // A surface of few spans may turn far within one.
    const std::size_t each = std::max<std::size_t>(nurbs_ ? 2 : 4, 8 / (lines.size() - 1));
    std::vector<double> places;
    for (std::size_t i = 0; i < (lines.size() - 1) * each; ++i) {
        places.push_back(
            std::lerp(lines[i / each], lines[i / each + 1],
                      (static_cast<double>(i % each) + 0.5) / static_cast<double>(each)));
    }
    return places;
}

// Each point of the profile, swept as near to the point as it can come.
std::vector<SurfaceMap::Seed> SurfaceMap::swept_seeds(const glm::dvec3& point) const {
    std::vector<Seed> seeds;
    for (const double t : stations(extrusion_ ? 0 : 1)) {
        glm::dvec2 uv(t);
        if (extrusion_) {
            uv.y = glm::dot(point - extrusion_->profile.at(t), extrusion_->direction) /
                   squared_length(extrusion_->direction);
        } else {
            const glm::dvec3& axis = revolution_->axis;
            const glm::dvec3 arm = across(revolution_->profile.at(t) - revolution_->origin, axis);
            uv.x = std::atan2(glm::dot(glm::cross(axis, arm), point - revolution_->origin),
                              glm::dot(arm, point - revolution_->origin));
        }
        seeds.push_back({uv, at(uv).position});
    }
    return seeds;
}

SurfaceMap::Foot SurfaceMap::foot_of(const glm::dvec3& point, double near_enough) const {
    // The nearest sample may lie on the far side of a thin wall, or on the next turn of a thread.
    constexpr std::size_t most_tries = 12;
    if (frame_ != nullptr) {
        return closed_form_foot(point);
    }
    if (!nurbs_) {
        seeds_ = swept_seeds(point);
    } else if (seeds_.empty()) {
        const std::vector<double> columns = stations(0);
        for (const double v : stations(1)) {
            for (const double u : columns) {
                seeds_.push_back({{u, v}, at({u, v}).position});
            }
        }
    }
    std::vector<std::pair<double, std::size_t>> ranks(seeds_.size());
    for (std::size_t i = 0; i < ranks.size(); ++i) {
        ranks[i] = {squared_length(seeds_[i].position - point), i};
    }
    const auto tries = static_cast<std::ptrdiff_t>(std::min(most_tries, ranks.size()));
    std::partial_sort(ranks.begin(), ranks.begin() + tries, ranks.end());
    Foot best{seeds_[0].uv, endless};
    for (std::ptrdiff_t i = 0; i < tries && !(best.distance <= near_enough); ++i) {
        const Foot foot = foot_near(point, seeds_[ranks[i].second].uv);
        best = foot.distance < best.distance ? foot : best;
    }
    return best;
}

TrimmedCurve SurfaceMap::iso_curve(int axis, double value, double from, double to) const {
    const double own = wrapped(glm::dvec2(value))[axis];
    if (nurbs_) {
        const TrimmedCurve whole(value_or_fail(nurbs_curve(nurbs_->iso_curve(axis, own))));
        const double lap = period_[1 - axis];
        if (whole.period() == 0 && lap > 0) {
            // Its ends are a little too far apart for a curve's period, so it is given two laps.
            const double first = wrapped(glm::dvec2(from))[1 - axis] - whole.start();
            return joined_curves(std::array{whole, whole})
                .part(first, first + to - from)
                .over(from, to);
        }
        return whole.part(from, to);
    }
    if (extrusion_) {
        return axis == 0 ? TrimmedCurve::line(extrusion_->profile.at(own), extrusion_->direction,
                                              from, to)
                         : extrusion_->profile.part(from, to).moved_by(own * extrusion_->direction);
    }
    const auto& [profile, origin, way] = *revolution_;
    if (axis == 1) {
        const glm::dvec3 arm = across(profile.at(own) - origin, way);
        return TrimmedCurve::ellipse(profile.at(own) - arm, arm, glm::cross(way, arm), from, to);
    }
    const glm::dmat3 turn(rotated({1, 0, 0}, way, own), rotated({0, 1, 0}, way, own),
                          rotated({0, 0, 1}, way, own));
    glm::dmat4 about(turn);
    about[3] = {origin - turn * origin, 1};
    return profile.part(from, to).transformed(about);
}

void add_samples(const SurfaceMap& map, Extent& extent) {
    constexpr int steps = 4;
    const auto& [min, max] = map.domain();
    for (int k = 0; k < (steps + 1) * (steps + 1) && std::isfinite(glm::length(max - min)); ++k) {
        const glm::dvec2 share = glm::dvec2(glm::ivec2(k % (steps + 1), k / (steps + 1)));
        extent.add(map.at(glm::mix(min, max, share / double{steps})).position);
    }
}

}  // namespace patchloom::brep
