#include "cad/thicken/skin.hpp"

#include <algorithm>

#include <glm/matrix.hpp>

#include "brep/offset.hpp"
#include "cad/thicken/tips.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::thickening {
namespace {

struct Mean {
    void add(const glm::dvec3& point) {
        sum += point;
        count += 1;
    }

    glm::dvec3 sum{0};
    double count = 0;
};

[[noreturn]] void refuse(double distance, std::string_view why, const glm::dvec3& place) {
    throw Misfit(fmt::format("the surface cannot be moved {} by {:.4g}: {}",
                             distance > 0 ? "outward" : "inward", std::abs(distance), why),
                 place);
}

/// Of the principal curvatures, the larger toward the side that is offset to. `nudge` is a small
/// step in each of u and v that stays on the surface.
double curvature_toward(const boolean::FaceShape& shape, const glm::dvec2& uv,
                        const glm::dvec2& nudge, double distance) {
    const boolean::Foot here = shape.at(uv);
    const boolean::Foot by_u = shape.at({uv.x + nudge.x, uv.y});
    const boolean::Foot by_v = shape.at({uv.x, uv.y + nudge.y});
    const glm::dvec3 su = by_u.point - here.point;
    const glm::dvec3 sv = by_v.point - here.point;
    const glm::dvec3 nu = by_u.bearing - here.bearing;
    const glm::dvec3 nv = by_v.bearing - here.bearing;
    const glm::dvec3 area = glm::cross(su, sv);
    const double mean =
        glm::dot(glm::cross(nu, sv) + glm::cross(su, nv), area) / (2 * squared_length(area));
    const double gauss = glm::dot(glm::cross(nu, nv), area) / squared_length(area);
    const double spread = std::sqrt(std::max(0.0, mean * mean - gauss));
    return distance > 0 ? spread - mean : spread + mean;
}

/// An offset folds where it passes a centre of curvature, and one of its partials turns back.
void check_bends(const Base& base, const boolean::FaceShape& shape, double distance) {
    double sharpest = 0;
    glm::dvec2 place(0);
    const auto check = [&](const glm::dvec2& uv, const glm::dvec2& nudge, double share_of_radius) {
        const double curvature = curvature_toward(shape, uv, nudge, distance);
        if (curvature * std::abs(distance) > share_of_radius && curvature > sharpest) {
            sharpest = curvature;
            place = uv;
        }
    };
    for (const brep::Window& cell : shape.cells_meeting(shape)) {
        for (int k = 0; k < 9; ++k) {
            const glm::dvec2 share = 0.02 + 0.48 * glm::dvec2(glm::ivec2(k % 3, k / 3));
            if (const glm::dvec2 uv = glm::mix(cell.min, cell.max, share); shape.region.holds(uv)) {
                check(uv, 1e-4 * (cell.max - cell.min), 0.99);
            }
        }
    }
    // Curvature grows without bound toward a tip. A collar can move, so it keeps well clear of a
    // cusp.
    for_each_coedge(shape.face, [&](const brep::Coedge& coedge) {
        constexpr int steps = 256;
        const bool is_collar = std::ranges::any_of(
            base.uses[coedge.edge],
            [&](const brep::EdgeUse& use) { return base.roles[use.face].is_at_tip; });
        for (int step = 0; step < steps && is_collar; ++step) {
            const glm::dvec2 uv = coedge.along((step + 0.5) / steps);
            const Extent& window = shape.region.extent();
            const glm::dvec2 inward = glm::dvec2(window.centre()) - uv;
            check(uv,
                  1e-6 * glm::mix(-glm::dvec2(window.max - window.min),
                                  glm::dvec2(window.max - window.min),
                                  glm::greaterThan(inward, glm::dvec2(0))),
                  0.7);
        }
    });
    if (sharpest > 0) {
        refuse(distance, fmt::format("it bends with a radius of {:.3g}", 1 / sharpest),
               shape.at(place).point);
    }
}

}  // namespace

Skin::Skin(const Base& base, double distance)
    : base_(base),
      distance_(distance),
      vertices_(base.body.vertices),
      courses_(base.body.edges.size()) {
    for (std::uint32_t face = 0; face < base.body.faces.size(); ++face) {
        offset_face(face);
        maps_.emplace_back(*surfaces_.back());
    }
    if (is_base()) {
        return;
    }
    place_vertices();
    for (std::uint32_t edge = 0; edge < courses_.size(); ++edge) {
        if (!base.body.edges[edge].is_point && !seats_on(edge, 0).empty()) {
            plot_course(edge);
        }
    }
    for (const Tip& tip : base.tips) {
        vertices_[tip.vertex] = apex_of(base, tip, distance, middle_of_collar(tip));
    }
}

// Where the collar meets an open face, it is on that, so that the rims can be too.
glm::dvec3 Skin::middle_of_collar(const Tip& tip) const {
    constexpr int steps = 8;
    Mean on_walls;
    Mean on_openings;
    for (const std::uint32_t face : tip.faces) {
        const std::uint32_t collar = base_.body.faces[face].loops[0][0].edge;
        const brep::Edge& edge = base_.body.edges[collar];
        for (int step = 0; step <= steps; ++step) {
            if (!base_.roles[face].is_open) {
                on_walls.add(
                    on_edge(collar, edge.curve.parameter(static_cast<double>(step) / steps)));
            } else if (step % steps == 0) {
                on_openings.add(vertices_[edge.vertices[step / steps]]);
            }
        }
    }
    const Mean& mean = on_openings.count > 0 ? on_openings : on_walls;
    return mean.sum / mean.count;
}

bool Skin::is_spoke(std::uint32_t edge) const {
    return std::ranges::all_of(base_.uses[edge], [&](const brep::EdgeUse& use) {
        return base_.roles[use.face].is_at_tip;
    });
}

void Skin::offset_face(std::uint32_t face) {
    const boolean::FaceShape& shape = base_.shapes[face];
    surfaces_.push_back(shape.face.surface);
    if (is_base() || base_.roles[face].is_open || base_.roles[face].is_at_tip) {
        return;
    }
    // Inside a cone the offset comes to its own tip first, and the face ends there.
    if (shape.face.surface->as<brep::Cone>() == nullptr) {
        check_bends(base_, shape, distance_);
    }
    const double along_normal = shape.face.is_reversed ? -distance_ : distance_;
    try {
        if (shape.map.has_closed_form()) {
            surfaces_.back() = std::make_shared<const brep::Surface>(
                offset_surface(*shape.face.surface, along_normal));
            return;
        }
        const Extent& window = shape.region.extent();
        const auto is_clear_of_tips = [&](const glm::dvec3& point) {
            return std::ranges::none_of(base_.tips, [&](const Tip& tip) {
                return glm::distance(point, base_.body.vertices[tip.vertex]) < tip.radius / 2;
            });
        };
        brep::FittedOffset fitted = fitted_offset(shape.map, {window.min, window.max}, along_normal,
                                                  base_.size, is_clear_of_tips);
        error_ = std::max(error_, fitted.error);
        surfaces_.back() = brep::make_surface(
            brep::extended(std::move(fitted.surface), longest_mitre * std::abs(distance_)));
    } catch (const Failure& failure) {
        if (failure.error.code != ErrorCode::unsupported) {
            throw;
        }
        refuse(distance_, "no smooth offset follows the face",
               shape.at(shape.region.extent().centre()).point);
    }
}

// An open face holds the rim in itself, as a flat cap does a vase's lip, unless the wall runs into
// it too flatly for that.
std::vector<Skin::Seat> Skin::seats_on(std::uint32_t edge, double t) const {
    const TrimmedCurve& curve = base_.body.edges[edge].curve;
    std::vector<Seat> seats;
    std::array<glm::dvec3, 2> normals{};  // Of a wall and an open face, at the edge's middle.
    for (const auto& [face, coedge] : base_.uses[edge]) {
        if (base_.roles[face].is_at_tip) {
            continue;
        }
        seats.push_back({face, coedge->trim().at(std::clamp(t, curve.start(), curve.end()))});
        normals[base_.roles[face].is_open ? 1 : 0] =
            base_.shapes[face].at(coedge->along(0.5)).bearing;
    }
    if (glm::length(glm::cross(normals[0], normals[1])) < 2 / longest_mitre) {
        std::erase_if(seats, [&](const Seat& seat) { return base_.roles[seat.face].is_open; });
    }
    return seats;
}

// Gauss-Newton steps. The damping holds the point still along what the faces leave free, or nearly
// so where they are tangent.
double Skin::settle(glm::dvec3& point, std::vector<Seat> seats) const {
    constexpr int steps = 8;
    constexpr double damping = 1e-6;
    double worst = 0;
    for (int step = 0; step < steps; ++step) {
        glm::dmat3 squares(damping);
        glm::dvec3 pull(0);
        worst = 0;
        for (Seat& seat : seats) {
            const brep::SurfaceMap& map = maps_[seat.face];
            // At first the point is on the base, and a thickness from the place that it is to be.
            seat.uv = step > 0 ? map.foot_near(point, seat.uv).uv : seat.uv;
            const FirstOrder foot = map.at(seat.uv);
            const glm::dvec3 normal = base_.shapes[seat.face].at(seat.uv).bearing;
            const glm::dvec3 own = unit_or_zero(glm::cross(foot.su, foot.sv));
            const glm::dvec3 way = std::abs(glm::dot(own, normal)) > 0.5 ? own : normal;
            const double height = glm::dot(point - foot.position, way);
            squares += glm::outerProduct(way, way);
            pull += height * way;
            worst = std::max(worst, std::abs(height));
        }
        if (worst < 1e-6 * fit_share * base_.size) {
            break;
        }
        point -= glm::inverse(squares) * pull;
    }
    return worst;
}

void Skin::place_vertices() {
    std::vector<std::vector<Seat>> seats(vertices_.size());
    for (std::uint32_t i = 0; i < base_.body.edges.size(); ++i) {
        const brep::Edge& edge = base_.body.edges[i];
        for (int end = 0; end < 2 && !edge.is_point; ++end) {
            std::ranges::copy(seats_on(i, edge.curve.parameter(end)),
                              std::back_inserter(seats[edge.vertices[end]]));
        }
    }
    for (std::size_t i = 0; i < seats.size(); ++i) {
        const glm::dvec3& given = base_.body.vertices[i];
        const auto is_here = [&](const brep::Pole& pole) {
            return glm::distance(pole.point, given) <= meeting_share * base_.size;
        };
        if (const auto tip = std::ranges::find_if(
                seats[i],
                [&](const Seat& seat) {
                    return base_.body.faces[seat.face].surface->as<brep::Cone>() != nullptr &&
                           !base_.roles[seat.face].is_open &&
                           std::ranges::any_of(base_.shapes[seat.face].map.poles(), is_here);
                });
            tip != seats[i].end()) {
            vertices_[i] = maps_[tip->face].poles()[0].point;
            continue;
        }
        const double miss = seats[i].empty() ? 0 : settle(vertices_[i], seats[i]);
        if (!(miss <= 10 * meeting_share * base_.size)) {
            refuse(distance_, "the offsets of the faces do not meet in one point", given);
        }
        if (glm::distance(vertices_[i], given) > longest_mitre * std::abs(distance_)) {
            refuse(distance_, "it is too sharp", given);
        }
        error_ = std::max(error_, miss);
    }
}

glm::dvec3 Skin::abreast(std::uint32_t edge, double t) const {
    const TrimmedCurve& curve = base_.body.edges[edge].curve;
    const double within = std::clamp(t, curve.start(), curve.end());
    const bool runs_on = curve.spline() == nullptr;
    const CurvePoint at = curve.evaluate(runs_on ? t : within);
    glm::dvec3 point = at.position + (runs_on ? 0 : t - within) * at.derivative;
    const glm::dvec3 given = point;
    const double miss = settle(point, seats_on(edge, t));
    if (!(miss <= 10 * meeting_share * base_.size &&
          glm::distance(point, given) <= longest_mitre * std::abs(distance_))) {
        refuse(distance_, "it is too sharp, or too thin", given);
    }
    return point;
}

void Skin::plot_course(std::uint32_t edge) {
    constexpr int steps = 6;
    const brep::Edge& given = base_.body.edges[edge];
    const TrimmedCurve& curve = given.curve;
    const double nudge = 1e-5 * (curve.end() - curve.start());
    Course& course = courses_[edge];
    for (const int end : {0, 1}) {
        const glm::dvec3& goal = vertices_[given.vertices[end]];
        double& t = course.range[end] = curve.parameter(end);
        const glm::dvec3 velocity = curve.evaluate(t + (end == 0 ? nudge : -nudge)).derivative;
        const double slide = glm::dot(goal - curve.at(t), velocity) / squared_length(velocity);
        t += std::abs(slide) * glm::length(velocity) > fit_share * base_.size ? slide : 0;
        for (int step = 0; step < steps; ++step) {
            const glm::dvec3 here = abreast(edge, t);
            course.misses[end] = goal - here;
            if (step + 1 == steps || glm::length(goal - here) < fit_share * base_.size) {
                break;
            }
            const glm::dvec3 pace = (abreast(edge, t + nudge) - here) / nudge;
            t += glm::dot(goal - here, pace) / squared_length(pace);
        }
    }
    if (!(course.range[1] - course.range[0] > 100 * nudge)) {
        refuse(distance_, "a face is narrower than that", curve.along(0.5));
    }
    const double miss = std::max(glm::length(course.misses[0]), glm::length(course.misses[1]));
    course.reach = miss < fit_share * base_.size
                       ? 1
                       : std::min(0.5, 4 * std::abs(distance_) / curve.extent().size());
}

glm::dvec3 Skin::on_edge(std::uint32_t edge, double t) const {
    const TrimmedCurve& curve = base_.body.edges[edge].curve;
    if (is_base()) {
        return curve.at(t);
    }
    const auto& [range, misses, reach] = courses_[edge];
    const double share = (t - curve.start()) / (curve.end() - curve.start());
    if (is_spoke(edge)) {
        const auto& [from, to] = base_.body.edges[edge].vertices;
        return glm::mix(vertices_[from], vertices_[to], share);
    }
    const double own = std::lerp(range[0], range[1], share);
    const auto fade = [reach = reach](double s) {
        return std::pow(std::max(0.0, 1 - s / reach), 3);
    };
    glm::dvec3 point = abreast(edge, own) + fade(share) * misses[0] + fade(1 - share) * misses[1];
    if (reach < 1) {
        std::vector<Seat> seats = seats_on(edge, own);
        for (Seat& seat : seats) {
            seat.uv = maps_[seat.face].foot_near(point, seat.uv).uv;
        }
        settle(point, std::move(seats));
    }
    return point;
}

std::vector<double> Skin::joints_of(std::uint32_t edge) const {
    const TrimmedCurve& curve = base_.body.edges[edge].curve;
    if (is_base() || is_spoke(edge)) {
        return curve.breaks();
    }
    const Course& course = courses_[edge];
    std::vector<double> shares{0, course.reach, 1 - course.reach, 1};
    for (const double t : curve.breaks()) {
        const double share = (t - course.range[0]) / (course.range[1] - course.range[0]);
        shares.push_back(curve.kind() == TrimmedCurve::Kind::line ? 0
                                                                  : std::clamp(share, 0.0, 1.0));
    }
    std::ranges::transform(shares, shares.begin(), [&](double s) { return curve.parameter(s); });
    std::ranges::sort(shares);
    return shares;
}

}  // namespace patchloom::cad::thickening
