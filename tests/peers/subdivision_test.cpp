#include "bench/peers/opensubdiv_cage.hpp"
#include "mesh/hausdorff.hpp"
#include "support/cages.hpp"

namespace patchloom::test {
namespace {

/// Bfr sees only a face's own neighbours, and Chaikin's method reaches farther. So there the whole
/// cage is refined, until no crease is left.
std::vector<glm::dvec3> points_on(Cage& cage) {
    if (cage.crease_method == CreaseMethod::uniform) {
        return demo::opensubdiv_limit_points(cage, 7);
    }
    std::ranges::for_each(cage.creases,
                          [](Crease& one) { one.sharpness = std::min(one.sharpness, 3.0); });
    const Mesh refined = demo::opensubdiv_mesh(cage, demo::OpenSubdivRoute::refinement, 4);
    std::vector<glm::dvec3> points;
    for (const glm::uvec3& triangle : refined.triangles) {
        points.emplace_back(refined.positions[triangle.x]);
    }
    return points;
}

}  // namespace

TEST_CASE("OpenSubdiv's limit points are within the tolerance of a random cage's mesh") {
    constexpr double tolerance = 1e-3;
    Random random(170);
    for (int trial = 0; trial < 24; ++trial) {
        INFO("trial ", trial);
        Cage cage = random_cage(static_cast<SubdivisionScheme>(trial % 2), random);
        const std::vector<glm::dvec3> points = points_on(cage);
        const Mesh mesh =
            ok(tessellate(ok(subdivision_patches(cage, {tolerance})), {.tolerance = tolerance}));
        const TriangleTree tree(mesh.positions, mesh.triangles);
        double most = 0;
        std::uint32_t nearest = 0;
        for (const glm::dvec3& point : points) {
            most = std::max(most, tree.distance(point - mesh.origin, tolerance, nearest));
        }
        CHECK(most <= tolerance);
    }
}

}  // namespace patchloom::test
