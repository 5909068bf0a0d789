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

/// Control points can lie far outside the surface, so the frame is fitted to a coarse mesh.
Mesh outline_of(const PatchSet& set) {
    constexpr double vertex_budget = 1e5;
    const double level = std::sqrt(vertex_budget / static_cast<double>(set.patches().size()));
    if (set.is_trimmed()) {
        return must(cpu::tessellate(set, {.tolerance = 1e-3 * set.bounds().diagonal()}));
    }
    return must(
        cpu::tessellate(set, {.level = static_cast<std::uint32_t>(std::clamp(level, 2.0, 64.0))}));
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

Camera frame_model(const PatchSet& set, const Viewpoint& viewpoint, double aspect) {
    const glm::dvec3 centre = set.bounds().centre() - set.origin();
    const glm::dmat4 back = glm::translate(glm::dmat4(1), {0, 0, -distance_in_radii});
    const glm::dmat4 view = glm::translate(
        glm::scale(back * glm::dmat4(viewpoint.turn()), glm::dvec3(2 / set.bounds().diagonal())),
        -centre);

    glm::dvec2 low(std::numeric_limits<double>::max());
    glm::dvec2 high = -low;
    const Mesh outline = outline_of(set);
    for (const glm::uvec3& triangle : outline.triangles) {
        for (int k = 0; k < 3; ++k) {
            const glm::dvec4 seen = view * glm::dvec4(outline.positions[triangle[k]], 1);
            low = glm::min(low, glm::dvec2(seen) / -seen.z);
            high = glm::max(high, glm::dvec2(seen) / -seen.z);
        }
    }
    const double height = std::max((high.x - low.x) / aspect, high.y - low.y) / filled_share;
    const glm::dvec2 zoom = glm::dvec2(2 / aspect, -2) / height;  // Vulkan's y points down.

    const double nearest = distance_in_radii - 1.01;
    const double farthest = distance_in_radii + 1.01;
    glm::dmat4 projection(0);
    projection[0].x = zoom.x;
    projection[1].y = zoom.y;
    projection[2] = {zoom * (low + high) / 2.0, farthest / (nearest - farthest), -1};
    projection[3].z = nearest * projection[2].z;
    return camera_from(view, projection);
}

}  // namespace patchloom::demo
