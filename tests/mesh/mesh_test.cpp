#include <cmath>

#include "mesh/contract.hpp"

namespace patchloom::test {

std::vector<Mesher> meshers() {
    return {{"reference", reference::tessellate}};
}

TEST_CASE("inspect measures a cube") {
    Random random(14);
    const auto square = [](glm::dvec3 p) { return glm::sign(p); };
    const MeshReport report = ok(
        inspect(ok(reference::tessellate(set_of(moved(pillow(1, random), square)), {.level = 3}))));
    CHECK(report.closed());
    CHECK(report.area == doctest::Approx(24));
    CHECK(report.volume == doctest::Approx(8));
}

TEST_CASE("the checks see each kind of fault") {
    const PatchSet set = torus(4, 4);
    Mesh mesh = ok(reference::tessellate(set, {.level = 4}));
    SUBCASE("a crack of one ulp") {
        mesh.positions[1].x = std::nextafter(mesh.positions[1].x, 9.0F);
        CHECK(ok(inspect(mesh)).open_edges == 4);
    }
    SUBCASE("a flipped triangle") {
        std::swap(mesh.triangles[5].x, mesh.triangles[5].y);
        CHECK(ok(inspect(mesh)).misoriented_edges == 3);
        CHECK(ok(inspect(mesh)).triangles_against_normals == 1);
    }
    SUBCASE("a doubled triangle, and an empty one") {
        mesh.triangles.push_back(mesh.triangles[0]);
        mesh.triangles.emplace_back(0, 0, 1);
        CHECK(ok(inspect(mesh)).non_manifold_edges == 3);
        CHECK(ok(inspect(mesh)).zero_area_triangles == 1);
    }
    SUBCASE("a moved vertex, and a NaN") {
        mesh.positions[20].z += 0.25F;
        CHECK(ok(reference::measure_deviation(set, mesh)).position == doctest::Approx(0.25));
        mesh.normals[3].x = std::nanf("");
        CHECK(std::isinf(ok(reference::measure_deviation(set, mesh)).normal_degrees));
        CHECK(ok(inspect(mesh)).bad_vertices == 1);
    }
    SUBCASE("an index out of range") {
        mesh.triangles[0].z = 100000;
        check_refused(inspect(mesh), ErrorCode::invalid_argument, "names a vertex");
    }
}

TEST_CASE("at level 1 a concave quad is cut along the diagonal that does not fold it") {
    BezierPatch dart{1, 1, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0.2, 0.2, 0}}};
    for (int turns = 0; turns < 4; ++turns, dart = turned(dart)) {
        CHECK(ok(inspect(ok(reference::tessellate(set_of({dart}), {.level = 1})))).area ==
              doctest::Approx(0.2));
    }
}

TEST_CASE("with no fineness given, curved models get more triangles than flat ones") {
    CHECK(ok(reference::tessellate(set_of({flat_square()}))).triangles.size() == 2);
    CHECK(ok(inspect(ok(reference::tessellate(set_of(ball()))))).area ==
          doctest::Approx(4 * 3.14159).epsilon(2e-3));
}

}  // namespace patchloom::test
