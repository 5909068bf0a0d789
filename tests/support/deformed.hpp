#pragma once

#include "support/shapes.hpp"

namespace patchloom::test {

inline std::vector<glm::dvec3> shaken(std::span<const glm::dvec3> points, double reach,
                                      Random& random) {
    std::vector<glm::dvec3> moved(points.begin(), points.end());
    std::ranges::for_each(moved, [&](glm::dvec3& point) { point += random.point(reach); });
    return moved;
}

inline PatchSet in_pose(const Deformable& model, std::span<const glm::dvec3> points,
                        std::span<const double> weights = {}) {
    Pose pose(model);
    ok(pose.move(points, weights));
    return pose.patches();
}

}  // namespace patchloom::test
