// Wang, Jüttler, Zheng and Liu, "Computation of Rotation Minimizing Frames", 2008.
#include "spline/frames.hpp"

#include <algorithm>

#include "spline/vectors.hpp"

namespace patchloom {
namespace {

/// Their error falls with the fourth power.
constexpr int steps_per_degree = 16;

CurveFrame frame_with(const glm::dvec3& position, const glm::dvec3& tangent,
                      const glm::dvec3& toward) {
    const glm::dvec3 left = across(toward, tangent);
    const glm::dvec3 normal =
        glm::length(left) > 1e-9 * glm::length(toward) ? glm::normalize(left) : any_across(tangent);
    return {position, tangent, normal, glm::cross(tangent, normal)};
}

/// Two reflections: one takes the point to the next, and one the tangent. At a corner, where the
/// points are one, they make the least rotation.
void advance(CurveFrame& frame, const Bezier& span, double t) {
    const glm::dvec3 position = span.at(t);
    const glm::dvec3 tangent = span.direction(t);
    if (tangent == glm::dvec3(0)) {
        return;
    }
    const glm::dvec3 chord = position - frame.position;
    const bool moved = glm::length(chord) > 1e-10 * glm::length(position);
    const glm::dvec3 mirror = moved ? glm::normalize(chord) : frame.tangent;
    const glm::dvec3 second = unit_or_zero(tangent - glm::reflect(frame.tangent, mirror));
    frame = frame_with(position, tangent, glm::reflect(glm::reflect(frame.normal, mirror), second));
}

}  // namespace

void carry(CurveFrame& frame, const Bezier& span, double from, double to) {
    const int steps = 1 + static_cast<int>(std::abs(to - from) *
                                           static_cast<double>(steps_per_degree * span.degree()));
    for (int step = 0; step <= steps; ++step) {
        advance(frame, span, std::lerp(from, to, static_cast<double>(step) / steps));
    }
}

std::optional<CurveFrame> frenet_frame(const Curve& curve, double t) {
    const auto [index, within] = curve.locate(t);
    const CurveSample sample = curve.spans()[index].sample(within);
    if (!(sample.curvature() * glm::length(sample.first) > 1e-9)) {
        return std::nullopt;
    }
    const glm::dvec3 tangent = glm::normalize(sample.first);
    return frame_with(sample.position, tangent, across(sample.second, tangent));
}

std::vector<CurveFrame> rotation_minimising_frames(const Curve& curve,
                                                   std::span<const double> parameters,
                                                   const glm::dvec3& first_normal) {
    std::vector<CurveFrame> frames;
    if (parameters.empty()) {
        return frames;
    }
    const glm::dvec3 toward =
        first_normal != glm::dvec3(0)
            ? first_normal
            : frenet_frame(curve, parameters[0]).value_or(CurveFrame{}).normal;
    CurveFrame frame = frame_with(curve.at(parameters[0]), curve.direction(parameters[0]), toward);
    auto [span, within] = curve.locate(parameters[0]);
    frames.reserve(parameters.size());
    for (const double t : parameters) {
        const auto [goal, place] = curve.locate(t);
        while (span != goal) {
            const bool forward = goal > span;
            carry(frame, curve.spans()[span], within, forward ? 1 : 0);
            span = forward ? span + 1 : span - 1;
            within = forward ? 0 : 1;
        }
        carry(frame, curve.spans()[span], std::exchange(within, place), place);
        frames.push_back(frame);
    }
    return frames;
}

}  // namespace patchloom
