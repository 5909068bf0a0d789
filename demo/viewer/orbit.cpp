#include "viewer/orbit.hpp"

#include <algorithm>
#include <cmath>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace patchloom::demo {
namespace {

constexpr double half_view = 0.27;  // The tangent of half the angle from top to bottom.

double length_per_pixel(const Orbit& orbit, double depth) {
    return 2 * half_view * (orbit.orthographic ? orbit.distance : depth) / orbit.size.y;
}

glm::dvec3 screen_place(const Orbit& orbit, const glm::dmat3& turn, const glm::dvec3& point) {
    const glm::dvec3 seen = turn * (point - orbit.target);
    const double depth = orbit.distance - seen.z;
    return {orbit.size / 2.0 + glm::dvec2(seen.x, -seen.y) / length_per_pixel(orbit, depth), depth};
}

}  // namespace

void Orbit::frame(std::span<const glm::dvec3> points, const Box& bounds) {
    const glm::dvec2 slopes = 0.9 * half_view * size / size.y;
    const glm::dmat3 turned = viewpoint.turn();
    target = bounds.centre();
    distance = 0.1 * bounds.diagonal();
    for (const glm::dvec3& point : points) {
        const glm::dvec3 seen = turned * (point - target);
        const glm::dvec2 needed = glm::abs(glm::dvec2(seen)) / slopes;
        distance = std::max(distance, std::max(needed.x, needed.y) + (orthographic ? 0 : seen.z));
    }
}

void Orbit::turn(glm::dvec2 drag) {
    const glm::dvec2 degrees = 270.0 * drag / size.y;
    viewpoint.azimuth = std::remainder(viewpoint.azimuth - degrees.x, 360);
    viewpoint.elevation = std::clamp(viewpoint.elevation + degrees.y, -90.0, 90.0);
}

void Orbit::pan(glm::dvec2 drag) {
    target -= step_for(drag, distance);
}

void Orbit::zoom(double steps, glm::dvec2 cursor, const Box& bounds) {
    const double next = std::clamp(distance * std::pow(0.85, steps), 1e-4 * bounds.diagonal(),
                                   1e3 * bounds.diagonal());
    target += (1 - next / distance) * step_for(cursor - size / 2.0, distance);
    distance = next;
}

Camera Orbit::camera(const Box& bounds, const glm::dvec3& origin) const {
    const double scale = 2 / bounds.diagonal();
    // With parallel rays the eye stands well back, so that nothing is behind it.
    const double back =
        orthographic ? 30 + scale * glm::distance(target, bounds.centre()) : scale * distance;
    const glm::dmat4 one(1);
    const glm::dmat4 view = glm::translate(one, {0, 0, -back}) *
                            glm::dmat4(scale * viewpoint.turn()) *
                            glm::translate(one, origin - target);

    const double middle = -(view * glm::dvec4(bounds.centre() - origin, 1)).z;
    const double nearest = std::max(middle - 1.2, back / 200);
    const double farthest = std::max(middle + 1.2, 2 * nearest);
    const glm::dvec2 half = half_view * (orthographic ? scale * distance : nearest) * size / size.y;
    return camera_from(
        view, orthographic
                  ? glm::orthoRH_ZO(-half.x, half.x, half.y, -half.y, nearest, farthest)
                  : glm::frustumRH_ZO(-half.x, half.x, half.y, -half.y, nearest, farthest));
}

glm::dvec3 Orbit::on_screen(const glm::dvec3& point) const {
    return screen_place(*this, viewpoint.turn(), point);
}

glm::dvec3 Orbit::step_for(glm::dvec2 drag, double depth) const {
    return glm::dvec3(drag.x, -drag.y, 0) * length_per_pixel(*this, depth) * viewpoint.turn();
}

std::optional<std::size_t> Orbit::pick(std::span<const glm::dvec3> points, glm::dvec2 cursor,
                                       double reach) const {
    const glm::dmat3 turned = viewpoint.turn();
    std::optional<std::size_t> best;
    double best_score = HUGE_VAL;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const glm::dvec3 place = screen_place(*this, turned, points[i]);
        const double off = glm::distance(glm::dvec2(place), cursor);
        // Depth parts front from back, and aim parts neighbours.
        const double score = place.z + 8 * off * length_per_pixel(*this, distance);
        if (off <= reach && (orthographic || place.z > 0) && score < best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

}  // namespace patchloom::demo
