#include "render/camera.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

#include "render/parts.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

constexpr double distance_in_radii = 4.5;
constexpr double filled_share = 0.88;

/// x and y at a depth of 1, or at any depth if it is orthographic.
struct Window {
    glm::dvec2 centre;
    double height;
};

glm::dmat4 projection_of(const Window& window, double aspect, double nearest, double farthest,
                         bool orthographic) {
    const glm::dvec2 half =
        glm::dvec2(aspect, -1) * window.height / 2.0;  // Vulkan's y points down.
    const double depth = orthographic ? 1 : nearest;
    const glm::dvec2 from = depth * (window.centre - half);
    const glm::dvec2 to = depth * (window.centre + half);
    return orthographic ? glm::orthoRH_ZO(from.x, to.x, from.y, to.y, nearest, farthest)
                        : glm::frustumRH_ZO(from.x, to.x, from.y, to.y, nearest, farthest);
}

/// Where the model's radius is 1.
glm::dmat4 view_from(const Box& bounds, const glm::dvec3& origin, const glm::dmat3& turn,
                     const glm::dvec3& point) {
    return glm::translate(glm::scale(glm::dmat4(turn), glm::dvec3(2 / bounds.diagonal())),
                          origin - point);
}

Camera aimed_camera(const Box& bounds, const glm::dvec3& origin, UpAxis up, const glm::dvec3& eye,
                    const Shot& shot, double aspect) {
    const glm::dvec3 back = eye - shot.target.value_or(bounds.centre());
    if (!std::isnormal(glm::length(back))) {
        throw Stopped({ErrorCode::invalid_argument, "the eye must be apart from what it looks at"});
    }
    const glm::dvec3 upward = glm::dmat3(1)[static_cast<int>(up)];
    const glm::dvec3 level = glm::cross(upward, glm::normalize(back));
    // Straight down, the picture is turned as it is at an elevation of 90.
    const glm::dvec3 right =
        glm::length(level) > 1e-9 ? glm::normalize(level) : glm::dmat3(1)[up == UpAxis::x ? 1 : 0];
    const glm::dmat4 view =
        view_from(bounds, origin,
                  glm::transpose(glm::dmat3(right, glm::cross(glm::normalize(back), right),
                                            glm::normalize(back))),
                  eye);

    const double distance = 2 * glm::length(back) / bounds.diagonal();
    const double middle = -(view * glm::dvec4(bounds.centre() - origin, 1)).z;
    // Among the parts, a thousandth of the way leaves a depth buffer of floats three digits at the
    // target.
    const double nearest = std::max(middle - 1.01, 1e-3 * std::min(distance, 2.0));
    const double height = 2 * std::tan(glm::radians(shot.fov.value_or(default_fov)) / 2);
    return camera_from(
        view, projection_of({{0, 0}, shot.orthographic ? height * distance : height}, aspect,
                            nearest, std::max(middle + 1.01, 2 * nearest), shot.orthographic));
}

}  // namespace

glm::dmat3 Viewpoint::turn() const {
    const glm::dmat3 axes(1);
    const glm::dvec3& upward = axes[static_cast<int>(up)];
    const glm::dvec3& right = axes[up == UpAxis::x ? 1 : 0];
    const glm::dvec2 angles = glm::radians(glm::dvec2(azimuth, elevation));
    const glm::dvec3 level =
        std::cos(angles.x) * glm::cross(right, upward) + std::sin(angles.x) * right;
    const glm::dvec3 to_eye = std::cos(angles.y) * level + std::sin(angles.y) * upward;
    const glm::dvec3 overhead = std::cos(angles.y) * upward - std::sin(angles.y) * level;
    return glm::transpose(glm::dmat3(glm::cross(overhead, to_eye), overhead, to_eye));
}

Camera camera_from(const glm::dmat4& view, const glm::dmat4& projection) {
    const double scale = glm::length(view[0]);
    const glm::dmat3 turn = glm::dmat3(view) / scale;
    return {projection * view, glm::mat3x4(turn), -glm::dvec3(view[3]) * turn / scale,
            static_cast<float>(scale)};
}

// The normal is stored as where a line from it to the south pole meets the equator's plane. That of
// the pole itself is merely very far out.
Camera with_section(Camera camera, const SectionPlane& plane, const glm::dvec3& origin) {
    const glm::dvec2 projected = plane.normal.z > -1 + 1e-14
                                     ? glm::dvec2(plane.normal) / (1 + plane.normal.z)
                                     : glm::dvec2(1e8, 0);
    const glm::vec3 stored(projected, plane.offset - glm::dot(plane.normal, origin));
    for (int k = 0; k < 3; ++k) {
        camera.to_eye[k].w = stored[k];
    }
    return camera;
}

std::optional<glm::vec3> section_depth(const Camera& camera) {
    const glm::dvec2 projected(camera.to_eye[0].w, camera.to_eye[1].w);
    const double square = glm::dot(projected, projected);
    const glm::dvec4 plane =
        glm::dvec4(glm::dvec3(2.0 * projected, 1 - square) / (1 + square), -camera.to_eye[2].w) *
        glm::inverse(glm::dmat4(camera.view_projection));
    return plane.z < 0 ? std::optional(glm::vec3(glm::dvec3(plane.x, plane.y, plane.w) / -plane.z))
                       : std::nullopt;
}

glm::dvec3 origin_for(const Assembly& model, const Shot& shot) {
    const Box bounds = bounds_of(model);
    const glm::dvec3 middle = shot.eye ? shot.target.value_or(bounds.centre()) : bounds.centre();
    const double reach = shot.eye ? glm::distance(*shot.eye, middle) : bounds.diagonal();
    return glm::length(middle) > reach ? middle : glm::dvec3(0);
}

Camera frame_model(const Assembly& model, const glm::dvec3& origin, const Viewpoint& viewpoint,
                   double aspect, const Shot& shot) {
    const Box bounds = bounds_of(model);
    if (shot.eye) {
        return aimed_camera(bounds, origin, viewpoint.up, *shot.eye, shot, aspect);
    }
    const bool keeps_fov = shot.fov && !shot.orthographic;
    const double slope = std::tan(glm::radians(shot.fov.value_or(default_fov)) / 2);
    const std::vector<glm::dvec3> outline = outline_of(model);
    const glm::dmat4 centred = view_from(bounds, origin, viewpoint.turn(), bounds.centre());
    const auto for_each_point = [&](const auto& visit) {
        for (const glm::dvec3& point : outline) {
            visit(glm::dvec3(centred * glm::dvec4(point - origin, 1)));
        }
    };
    // With an angle given, the eye moves until the model fits. Otherwise the lens zooms.
    double distance = keeps_fov ? 1.1 : distance_in_radii;
    if (keeps_fov) {
        for_each_point([&](const glm::dvec3& p) {
            distance = std::max(distance, p.z + std::max(std::abs(p.x) / aspect, std::abs(p.y)) /
                                                    (slope * filled_share));
        });
    }
    Window window{{0, 0}, 2 * slope};
    if (!keeps_fov) {
        glm::dvec2 low(std::numeric_limits<double>::max());
        glm::dvec2 high = -low;
        for_each_point([&](const glm::dvec3& p) {
            const glm::dvec2 seen = glm::dvec2(p) / (shot.orthographic ? 1 : distance - p.z);
            low = glm::min(low, seen);
            high = glm::max(high, seen);
        });
        window = {(low + high) / 2.0,
                  std::max((high.x - low.x) / aspect, high.y - low.y) / filled_share};
    }
    return camera_from(
        glm::translate(glm::dmat4(1), {0, 0, -distance}) * centred,
        projection_of(window, aspect, distance - 1.01, distance + 1.01, shot.orthographic));
}

}  // namespace patchloom::demo
