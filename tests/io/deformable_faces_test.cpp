#include <numbers>

#include <glm/trigonometric.hpp>

#include "support/deformed.hpp"
#include "support/distance.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

glm::vec3 facing(const Mesh& mesh) {
    glm::vec3 sum(0);
    for (const glm::uvec3& t : mesh.triangles) {
        sum += glm::cross(mesh.positions[t.y] - mesh.positions[t.x],
                          mesh.positions[t.z] - mesh.positions[t.x]);
    }
    return glm::normalize(sum);
}

}  // namespace

TEST_CASE("a deformable trimmed face is the one that its points and weights would build") {
    Random random(182);
    TrimmedFace holed{plate(), polygon_trims({{0.05, 0.1}, {0.9, 0}, {0.95, 0.9}, {0.1, 0.95}})};
    holed.trims.push_back(round_trim({0.45, 0.5}, 0.25));
    const TrimmedFace over_the_seam{tube(), {round_trim({4, 0.5}, 0.3)}, false, true};
    for (TrimmedFace face : {holed, over_the_seam}) {
        for (const double tolerance : {0.0, 1e-3}) {
            const Deformable model = ok(deformable_faces({&face, 1}, {.tolerance = tolerance}));
            // Points that lie in one place move together, so that a seam stays shut.
            TrimmedFace bent = face;
            const glm::dvec3 phase = random.point(3);
            for (std::size_t i = 0; i < face.surface.points.size(); ++i) {
                glm::dvec3& point = bent.surface.points[i];
                if (!bent.surface.weights.empty()) {
                    bent.surface.weights[i] *= 1 + 0.2 * std::sin(point.y + point.z);
                }
                point += 0.1 * glm::sin(4.0 * glm::dvec3(point.z, point.x, point.y) + phase);
            }
            const PatchSet set = in_pose(model, bent.surface.points, bent.surface.weights);
            const Mesh mesh = ok(tessellate(set, {.tolerance = 1e-3}));
            const Mesh wanted =
                ok(tessellate(ok(trimmed_patches({&bent, 1})), {.tolerance = 2e-5}));
            CHECK(farthest_vertex(wanted, mesh) <= 1e-3);
            CHECK(farthest_vertex(mesh, wanted) <= 2e-5 + tolerance / 20);
            const MeshReport report = ok(inspect(mesh));
            CHECK(report.triangles_against_normals + report.zero_area_triangles == 0);
            CHECK(report.area == doctest::Approx(ok(inspect(wanted)).area).epsilon(0.01));
            CHECK(glm::dot(facing(mesh), facing(wanted)) > 0.999);
        }
    }
}

TEST_CASE("deformable faces that were sewn stay closed, however their points move") {
    Random random(183);
    const Deformable model = ok(deformable_faces(bored_block()));
    Points points(model.points().begin(), model.points().end());
    std::ranges::for_each(points, [](glm::dvec3& point) { point.z = 2 * point.z + point.x; });
    const MeshReport sheared =
        ok(inspect(ok(tessellate(in_pose(model, points), {.tolerance = 1e-4}))));
    CHECK(sheared.closed());
    CHECK(sheared.triangles_against_normals + sheared.zero_area_triangles == 0);
    CHECK(sheared.volume == doctest::Approx(2 * (16 - std::numbers::pi)).epsilon(1e-4));

    const PatchSet torn = in_pose(model, shaken(points, 0.05, random));
    CHECK(ok(inspect(ok(tessellate(torn, {.tolerance = 0.01})))).closed());
}

}  // namespace patchloom::test
