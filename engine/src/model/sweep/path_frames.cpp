// Frenet's frame is the rotation-minimising one, turned by the integral of the torsion: Bishop,
// "There is more than one way to frame a curve", 1975. Taken so, it cannot flip.
#include "model/sweep/path_frames.hpp"

#include <algorithm>
#include <array>

#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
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

}  // namespace

PathFrames::PathFrames(const Curve& path, const SweepOptions& options)
    : path_(path),
      lengths_(path),
      is_fixed_(options.frame == SweepFrame::fixed),
      legs_(path.spans().size()),
      twist_(glm::radians(options.twist)) {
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

PathFrames::Place PathFrames::at(std::size_t span, double t) const {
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
