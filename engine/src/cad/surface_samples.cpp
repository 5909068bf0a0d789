#include "cad/surface_samples.hpp"

#include <algorithm>

#include "mesh/winding.hpp"
#include "patch/placing.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {

std::vector<SurfaceSample> samples_on(const PatchSet& set, const Mesh& mesh, std::size_t count) {
    const auto area_of = [&](const glm::uvec3& t) {
        const auto [a, b, c] = corners_of(mesh, t);
        return glm::cross(b - a, c - a);
    };
    std::vector<double> face_areas(face_count(set));
    double total = 0;
    const auto for_each_triangle = [&](const auto& visit) {
        for (const MeshPatch& piece : mesh.patches) {
            for (const glm::uvec3& t :
                 std::span(mesh.triangles).subspan(piece.first_triangle, piece.triangle_count)) {
                visit(t, glm::length(area_of(t)), set.patches()[piece.patch].domain.face);
            }
        }
    };
    for_each_triangle([&](const glm::uvec3& /*t*/, double area, std::uint32_t face) {
        face_areas[face] += area;
        total += area;
    });
    std::vector<SurfaceSample> places;
    double owed = 0.5;
    glm::dvec2 share(0.5);
    for_each_triangle([&](const glm::uvec3& t, double area, std::uint32_t face) {
        owed +=
            area > 0 ? area / std::min(total / static_cast<double>(count), face_areas[face]) : 0;
        for (; owed >= 1; owed -= 1) {
            // Steps by the plastic number's inverse powers, which fill a square evenly.
            share = glm::fract(share + glm::dvec2(0.7548776662466927, 0.5698402909980532));
            const glm::dvec2 in = share.x + share.y > 1 ? 1.0 - share : share;
            const auto [a, b, c] = corners_of(mesh, t);
            places.push_back({mesh.origin + a + in.x * (b - a) + in.y * (c - a),
                              unit_or_zero(area_of(t)), face});
        }
    });
    return places;
}

}  // namespace patchloom::cad
