#include "support/cages.hpp"
#include "support/distance.hpp"
#include "support/live.hpp"

namespace patchloom::test {

TEST_CASE("a live cage is closed and within the tolerance, and has its texture coordinates") {
    constexpr float tolerance = 0.01F;
    Cage cage = cube_cage();
    cage.creases = {{4, 5}, {5, 7}, {7, 6}, {6, 4}, {0, 1, 1.5}};
    cage.corners = {{4}, {5}, {6}, {7}};
    for (const std::uint32_t point : cage.face_points) {
        const glm::dvec3& p = cage.points[point];
        cage.texture_coordinates.emplace_back(p.x + p.y + 3, p.x - 2 * p.y);
    }
    const PatchSet set = ok(subdivision_patches(cage, {1e-3}));
    const Mesh live = Live(set, {.max_vertices = 50'000, .uvs = true})
                          .frame({.tolerance = tolerance, .cull = false})
                          .mesh;
    CHECK(ok(inspect(live)).closed());

    CHECK(farthest_vertex(ok(tessellate(set, {.tolerance = 1e-3})), live) <= tolerance);

    // The top is still a flat square.
    int on_top = 0;
    for (std::size_t i = 0; i < live.positions.size(); ++i) {
        if (const glm::vec3& p = live.positions[i]; p.z == 1 && live.normals[i].z > 0.9999F) {
            CHECK(glm::distance(live.uvs[i], glm::vec2(p.x + p.y + 3, p.x - 2 * p.y)) < 1e-5);
            ++on_top;
        }
    }
    CHECK(on_top >= 4);
}

}  // namespace patchloom::test
