#include "render/camera.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <glm/ext/matrix_transform.hpp>

#include "patchloom/cpu/tessellate.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

constexpr double distance_in_radii = 4.5;
constexpr double filled_share = 0.88;

glm::dmat4 look_from(const Viewpoint& viewpoint) {
    const int up = static_cast<int>(viewpoint.up);
    const glm::dmat3 axes(1);
    const glm::dvec3 right = axes[viewpoint.up == UpAxis::x ? 1 : 0];
    const glm::dvec3 front = glm::cross(right, axes[up]);
    const double azimuth = glm::radians(viewpoint.azimuth);
    const double elevation = glm::radians(viewpoint.elevation);
    const glm::dvec3 level = std::cos(azimuth) * front + std::sin(azimuth) * right;
    const glm::dvec3 to_eye = std::cos(elevation) * level + std::sin(elevation) * axes[up];
    const glm::dvec3 overhead = std::cos(elevation) * axes[up] - std::sin(elevation) * level;
    return glm::lookAt(distance_in_radii * to_eye, glm::dvec3(0), overhead);
}

/// Control points can lie far outside the surface, so the frame is fitted to a coarse mesh.
Mesh outline_of(const PatchSet& set) {
    constexpr double vertex_budget = 1e5;
    const double level = std::sqrt(vertex_budget / static_cast<double>(set.patches().size()));
    return must(
        cpu::tessellate(set, {.level = static_cast<std::uint32_t>(std::clamp(level, 2.0, 64.0))}));
}

}  // namespace

Camera frame_model(const PatchSet& set, const Viewpoint& viewpoint, double aspect) {
    const glm::dvec3 centre = set.bounds().centre() - set.origin();
    const double scale = 2 / set.bounds().diagonal();
    const glm::dmat4 to_eye = look_from(viewpoint);

    glm::dvec2 low(std::numeric_limits<double>::max());
    glm::dvec2 high = -low;
    const Mesh outline = outline_of(set);
    for (const glm::vec3& position : outline.positions) {
        const glm::dvec4 seen = to_eye * glm::dvec4((glm::dvec3(position) - centre) * scale, 1);
        low = glm::min(low, glm::dvec2(seen) / -seen.z);
        high = glm::max(high, glm::dvec2(seen) / -seen.z);
    }
    const double height = std::max((high.x - low.x) / aspect, high.y - low.y) / filled_share;
    const glm::dvec2 zoom = glm::dvec2(2 / aspect, -2) / height;  // Vulkan's y points down.

    const double nearest = distance_in_radii - 1.01;
    const double farthest = distance_in_radii + 1.01;
    return {.centre = centre,
            .scale = static_cast<float>(scale),
            .to_eye = to_eye,
            .zoom = zoom,
            .shift = -zoom * (low + high) / 2.0,
            .depth = glm::dvec2(1, nearest) * farthest / (nearest - farthest)};
}

}  // namespace patchloom::demo
