#pragma once

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace patchloom::test {

inline glm::dmat4 looking(const glm::dvec3& eye, const glm::dvec3& target = glm::dvec3(0)) {
    return glm::lookAt(eye, target, {0.1, 0.2, 1});
}

// Square pictures, in Vulkan's clip space.
inline glm::dmat4 perspective(double nearest = 0.05, double farthest = 100) {
    return glm::scale(glm::perspectiveRH_ZO(1.0, 1.0, nearest, farthest), {1, -1, 1});
}
inline glm::dmat4 orthographic(double half_width) {
    return glm::orthoRH_ZO(-half_width, half_width, half_width, -half_width, 0.05, 100.0);
}

}  // namespace patchloom::test
