#pragma once

#include <optional>

#include <glm/mat3x3.hpp>
#include <glm/mat3x4.hpp>
#include <glm/mat4x4.hpp>

#include "patchloom/patch/parts.hpp"

namespace patchloom::demo {

enum class UpAxis { x, y, z };

/// Where the model is seen from, in degrees. With z up, azimuth 0 looks along +y.
struct Viewpoint {
    UpAxis up = UpAxis::z;
    double azimuth = 25;
    double elevation = 22;

    /// Turns the world, so that the eye looks down −z with y up.
    [[nodiscard]] glm::dmat3 turn() const;
};

/// What a still picture may ask for beyond a Viewpoint. Points are in the model's coordinates.
struct Shot {
    std::optional<glm::dvec3> eye{};     ///< It takes the place of the azimuth and the elevation.
    std::optional<glm::dvec3> target{};  ///< For an eye; by default the middle of the model.
    std::optional<double> fov{};         ///< Vertical, in degrees.

    /// From an eye, it shows as much at the target as the perspective would.
    bool orthographic = false;
};

inline constexpr double default_fov = 40;

/// As camera.glsl declares it.
struct Camera {
    glm::mat4 view_projection;

    /// Turns directions, so that the eye looks down −z with y up. Push constants have no more room,
    /// so its last row holds any section.
    glm::mat3x4 to_eye;
    glm::vec3 eye;
    float scale;  ///< Brings the world's distances near 1.
};

/// What lies where dot(normal, point) > offset is cut away.
struct SectionPlane {
    glm::dvec3 normal{1, 0, 0};  ///< Unit.
    double offset = 0;

    bool operator==(const SectionPlane& other) const = default;
};

/// `origin` is what the camera's positions are measured from.
Camera with_section(Camera camera, const SectionPlane& plane, const glm::dvec3& origin);

/// The plane that that stored, in clip space: its depth is the product of this and (x, y, 1).
/// Nothing if the eye is on the side that is kept, from where no cap shows.
std::optional<glm::vec3> section_depth(const Camera& camera);

/// `view` may scale evenly. `projection` is to Vulkan's clip space, where y points down.
Camera camera_from(const glm::dmat4& view, const glm::dmat4& projection);

/// What to measure floats from, for them to keep their detail where the shot looks: zero, if that
/// will do.
glm::dvec3 origin_for(const Assembly& model, const Shot& shot);

/// Unless the shot has an eye, the surface fills the picture, but for a margin. Throws Stopped if
/// the eye is at the target.
Camera frame_model(const Assembly& model, const glm::dvec3& origin, const Viewpoint& viewpoint,
                   double aspect, const Shot& shot = {});

}  // namespace patchloom::demo
