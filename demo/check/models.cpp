#include "check/models.hpp"

#include <glm/geometric.hpp>

#include "patchloom/model/solids.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

/// The same surface, one degree higher in u.
BezierPatch elevated_in_u(const BezierPatch& patch) {
    BezierPatch raised{patch.degree_u + 1, patch.degree_v};
    for (std::size_t j = 0; j <= patch.degree_v; ++j) {
        const glm::dvec3* const row = &patch.points[j * (patch.degree_u + 1)];
        raised.points.push_back(row[0]);
        for (std::size_t i = 1; i <= patch.degree_u; ++i) {
            raised.points.push_back(
                glm::mix(row[i], row[i - 1], static_cast<double>(i) / raised.degree_u));
        }
        raised.points.push_back(row[patch.degree_u]);
    }
    return raised;
}

BezierPatch bicubic_face(int axis, double sign) {
    // Uneven, so that no two edges are alike and no coordinate is exact in a float.
    constexpr std::array steps{-1.0, -0.37, 0.29, 1.0};
    BezierPatch face;
    for (std::size_t j = 0; j < steps.size(); ++j) {
        for (std::size_t i = 0; i < steps.size(); ++i) {
            glm::dvec3 point;
            point[axis] = sign;
            point[(axis + 1) % 3] = steps[sign > 0 ? i : j];
            point[(axis + 2) % 3] = steps[sign > 0 ? j : i];
            face.points.push_back(glm::normalize(point) * (1.1 + 0.07 * point.x - 0.05 * point.z));
        }
    }
    return face;
}

}  // namespace

PatchSet unit_sphere() {
    return must(solids::sphere({0, 0, 0}, 1));
}

PatchSet mixed_pillow() {
    constexpr std::array<std::uint32_t, 6> degrees_in_u{3, 3, 3, 5, 9, 12};
    std::vector<BezierPatch> faces;
    for (int k = 0; k < std::ssize(degrees_in_u); ++k) {
        BezierPatch face = bicubic_face(k % 3, k < 3 ? 1 : -1);
        while (face.degree_u < degrees_in_u[k]) {
            face = elevated_in_u(face);
        }
        faces.push_back(std::move(face));
    }
    faces[2].weights = {1, 1, 1, 1, 1, 1.7, 0.8, 1, 1, 1.3, 2.1, 1, 1, 1, 1, 1};
    return must(PatchSet::create(faces));
}

}  // namespace patchloom::demo
