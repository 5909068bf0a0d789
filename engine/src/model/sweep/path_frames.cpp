// Frenet's frame is the rotation-minimising one, turned by the integral of the torsion: Bishop,
// "There is more than one way to frame a curve", 1975. Taken so, it cannot flip.
#include "model/sweep/path_frames.hpp"

#include <algorithm>
#include <array>

#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "spline/extent.hpp"
#include "spline/frames.hpp"
#include "spline/vectors.hpp"

namespace patchloom::sweeping {
namespace {

constexpr int stations_per_curve = 16;

/// Of a span's greatest curvature. Below it the torsion fades out, since near an inflection the
/// normal swings half a turn at once.
constexpr double faint_bend = 0.2;

double sharpest_bend(const Bezier& span) {
    double most = 0;
    for (int step = 0; step < stations_per_curve; ++step) {
        most = std::max(most, span.sample((step + 0.5) / stations_per_curve).curvature());
    }
    return most * glm::length(span.sample(0.5).first) > 1e-6 ? most : 0;
}

/// By the span's own parameter.
double frenet_spin(const Bezier& span, double t, double sharpest) {
    constexpr double step = 1e-4;
    const CurveSample at = span.sample(t);
    const glm::dvec3 binormal = glm::cross(at.first, at.second);
    const glm::dvec3 third =
        (span.sample(t + step).second - span.sample(t - step).second) / (2 * step);
    const double trust = -std::expm1(-std::pow(at.curvature() / (faint_bend * sharpest), 2));
    return trust > 0 ? trust * glm::dot(binormal, third) / squared_length(binormal) *
                           glm::length(at.first)
                     : 0;
}

double angle_in(const CurveFrame& frame, const glm::dvec3& way) {
    return std::atan2(glm::dot(way, frame.binormal), glm::dot(way, frame.normal));
}

CurveFrame first_frame(const Curve& path, const std::optional<glm::dvec3>& up) {
    const glm::dvec3 tangent = path.direction(0);
    glm::dvec3 x = least_rotation({0, 0, 1}, tangent, {1, 0, 0})[0];
    if (up) {
        x = glm::cross(unit_or_zero(*up), tangent);
        if (!(glm::length(x) > 1e-6)) {
            fail(ErrorCode::invalid_input, "up must not point along the start of the path");
        }
    }
    x = glm::normalize(across(x, tangent));
    return {path.at(0), tangent, x, glm::cross(tangent, x)};
}

/// Turned to run the same way as the path.
Curve rail_beside(const Curve& path, const Curve& rail, const SweepOptions& options) {
    if (options.up || options.frame != SweepFrame::rotation_minimising) {
        fail(ErrorCode::invalid_input, "a sweep that a rail steers takes no frame, and no up");
    }
    if (path.is_closed() &&
        glm::distance(first_point(rail), last_point(rail)) > meeting_share * size_of(rail)) {
        fail(ErrorCode::invalid_input, "the path is closed, so the rail must be");
    }
    const auto apart = [&](double path_end, double rail_end) {
        return glm::distance(path.at(path_end), rail.at(rail_end));
    };
    const bool is_backward = path.is_closed()
                                 ? glm::dot(path.direction(0), rail.direction(rail.start())) < 0
                                 : apart(0, rail.end()) + apart(path.end(), rail.start()) <
                                       apart(0, rail.start()) + apart(path.end(), rail.end());
    return is_backward ? rail.reversed() : rail;
}

}  // namespace

PathFrames::PathFrames(const Curve& path, const glm::dvec3& origin, const SweepOptions& options)
    : path_(path),
      lengths_(path),
      is_fixed_(options.frame == SweepFrame::fixed),
      legs_(path.spans().size()),
      twist_(glm::radians(options.twist)) {
    if (options.frame == SweepFrame::upright) {
        upright_ = unit_or_zero(options.up.value_or(glm::dvec3(0, 0, 1)));
    }
    if (options.rail) {
        const Curve rail = rail_beside(path, moved_by(*options.rail, -origin), options);
        rail_ = {rail, ArcLength(rail)};
    }
    if (upright_ || rail_) {
        return;
    }
    Station station{first_frame(path, options.up)};
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        const Bezier& span = path.spans()[i];
        legs_[i].sharpest = options.frame == SweepFrame::frenet ? sharpest_bend(span) : 0;
        const int count = span.degree() == 1 ? 1 : stations_per_curve;
        carry(station.frame, span, 0, 0);
        for (int k = 0; k < count; ++k) {
            legs_[i].stations.push_back(station);
            station = moved(station, i, static_cast<double>(k) / count, (k + 1.0) / count);
        }
    }
    first_turn_ = options.up ? 0 : turn_to_first_bend();
    if (path.is_closed() && !is_fixed_) {
        carry(station.frame, path.spans()[0], 0, 0);
        const double jump =
            angle_in(legs_[0].stations[0].frame, station.frame.normal) + station.radians;
        twist_ -= std::remainder(jump, glm::radians(360.0));
    }
}

PathFrames::Station PathFrames::moved(Station station, std::size_t span, double from,
                                      double to) const {
    constexpr std::array<std::pair<double, double>, 2> gauss{
        {{0.3399810435848563, 0.6521451548625461}, {0.8611363115940526, 0.3478548451374538}}};
    const Bezier& curve = path_.spans()[span];
    carry(station.frame, curve, from, to);
    if (const double sharpest = legs_[span].sharpest; sharpest > 0) {
        const double half = (to - from) / 2;
        for (const auto& [node, weight] : gauss) {
            station.radians += half * weight *
                               (frenet_spin(curve, from + half * (1 - node), sharpest) +
                                frenet_spin(curve, from + half * (1 + node), sharpest));
        }
    }
    return station;
}

double PathFrames::turn_to_first_bend() const {
    for (std::size_t i = 0; i < legs_.size(); ++i) {
        for (std::size_t k = 0; k < legs_[i].stations.size() && legs_[i].sharpest > 0; ++k) {
            const CurveSample at =
                path_.spans()[i].sample(static_cast<double>(k) / stations_per_curve);
            if (at.curvature() > legs_[i].sharpest / 2) {
                return angle_in(legs_[i].stations[k].frame, at.second) -
                       legs_[i].stations[k].radians;
            }
        }
    }
    return 0;
}

glm::dvec3 PathFrames::heading(const glm::dvec3& tangent) const {
    return upright_ ? unit_or_zero(across(tangent, *upright_)) : tangent;
}

std::vector<double> PathFrames::rail_joints() const {
    std::vector<double> shares;
    for (const double t : rail_ ? rail_->curve.breaks() : std::span<const double>()) {
        shares.push_back(rail_->lengths.length_to(t) / rail_->lengths.total());
    }
    return shares;
}

glm::dvec3 PathFrames::steered(const Place& place) const {
    // Within this angle of the tangent, the profile would spin round faster than a fit can follow.
    constexpr double least_sine = 0.01;
    const double share = place.distance / length();
    const glm::dvec3 aim =
        rail_ ? rail_->curve.at(rail_->lengths.parameter_at(share * rail_->lengths.total())) -
                    place.position
              : upright_.value();
    const glm::dvec3 x = rail_ ? across(aim, place.tangent) : glm::cross(aim, place.tangent);
    if (!(glm::length(x) >
          least_sine * glm::length(aim) + (rail_ ? meeting_share * length() : 0))) {
        fail(ErrorCode::invalid_input, "{} {:.0f}% of the way along the path",
             rail_ ? "the rail is not to one side"
                   : "the profile cannot stay upright, since it moves along up",
             100 * share);
    }
    return glm::normalize(x);
}

PathFrames::Place PathFrames::at(std::size_t span, double t) const {
    if (upright_ || rail_) {
        Place place{path_.spans()[span].at(t), path_.spans()[span].direction(t), glm::dmat3(1),
                    lengths_.length_to(static_cast<double>(span) + t)};
        const glm::dvec3 z = heading(place.tangent);
        const glm::dvec3 x = rotated(steered(place), z, twist_ * place.distance / length());
        return {place.position, z, {x, glm::cross(z, x), z}, place.distance};
    }
    const std::vector<Station>& stations = legs_[span].stations;
    const auto count = static_cast<double>(stations.size());
    const double before = std::clamp(std::floor(t * count), 0.0, count - 1);
    const Station here = moved(stations[static_cast<std::size_t>(before)], span, before / count, t);
    const double distance = lengths_.length_to(static_cast<double>(span) + t);
    const CurveFrame& frame = is_fixed_ ? legs_[0].stations[0].frame : here.frame;
    const glm::dvec3 x = rotated(frame.normal, frame.tangent,
                                 first_turn_ + here.radians + twist_ * distance / length());
    return {path_.spans()[span].at(t),
            here.frame.tangent,
            {x, glm::cross(frame.tangent, x), frame.tangent},
            distance};
}

}  // namespace patchloom::sweeping
