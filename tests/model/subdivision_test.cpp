#include <numeric>

#include "support/cages.hpp"
#include "support/distance.hpp"

namespace patchloom::test {
namespace {

using doctest::Approx;

MeshReport report_on(const Cage& cage, double tolerance = 1e-3) {
    const PatchSet set = ok(subdivision_patches(cage, {tolerance}));
    return check_mesh(set, ok(tessellate(set, {.tolerance = tolerance})));
}

/// From the nearest corner of a patch.
double distance_to_corners(const PatchSet& set, const glm::dvec3& point) {
    double least = 1e9;
    for (const Edge& edge : set.edges()) {
        least = std::min({least, glm::distance(set.points()[set.curve(edge).front()], point),
                          glm::distance(set.points()[set.curve(edge).back()], point)});
    }
    return least;
}

Cage creased_cube(double sharpness) {
    Cage cage = cube_cage();
    for (std::uint32_t point = 0; point < 8; ++point) {
        for (const std::uint32_t bit : {1, 2, 4}) {
            cage.creases.push_back({point, point ^ bit, sharpness});
        }
    }
    return cage;
}

}  // namespace

TEST_CASE("a cube's limit surface passes through the known points") {
    const PatchSet set = ok(subdivision_patches(cube_cage()));
    CHECK(distance_to_corners(set, glm::dvec3(0.5)) < 1e-14);
    CHECK(distance_to_corners(set, {0, 0, 68.0 / 81}) < 1e-14);
    CHECK(ok(count_edges(set)).open == 0);
    CHECK(ok(measure_smoothness(set)).sharpest_degrees < 2);
    CHECK(report_on(cube_cage()).closed());
}

TEST_CASE("a cube fills out as its creases sharpen, and ends as itself") {
    double last = 0;
    for (const double sharpness : {0.0, 0.4, 1.0, 2.5, 5.0, infinitely_sharp}) {
        const MeshReport report = report_on(creased_cube(sharpness));
        CHECK(report.closed());
        CHECK(report.volume > std::exchange(last, report.volume));
    }
    CHECK(last == Approx(8));
    CHECK(ok(subdivision_patches(creased_cube(infinitely_sharp))).patches().size() == 6);
}

TEST_CASE("a regular cage is its B-spline, with the boundary that its rule gives") {
    Cage cage = sheet_cage(5);
    cage.boundary = BoundaryRule::edge_and_corner;
    CHECK(report_on(cage).area == Approx(25));
    // Each corner is cut off by a spline through (1/6, 1/6), which takes a twelfth.
    cage.boundary = BoundaryRule::edge_only;
    CHECK(distance_to_corners(ok(subdivision_patches(cage)), {1.0 / 6, 1.0 / 6, 0}) < 1e-14);
    CHECK(report_on(cage, 1e-4).area == Approx(25 - 4.0 / 12).epsilon(1e-4));
    cage.boundary = BoundaryRule::none;
    cage.holes = {12};
    CHECK(report_on(cage).area == Approx(8));

    Random random(171);
    std::ranges::for_each(cage.points, [&](glm::dvec3& point) { point += random.point(0.3); });
    const PatchSet set = ok(subdivision_patches(cage));
    const PatchSet spline = ok(bicubic_patches({6, 6, cage.points}, basis::b_spline));
    for (const Patch& patch : set.patches()) {
        const Patch& same = spline.patches()[patch.domain.face / 5 * 3 + patch.domain.face % 5 - 4];
        CHECK(glm::distance(surface_point(set, patch, {0.3, 0.8}),
                            surface_point(spline, same, {0.3, 0.8})) < 1e-13);
    }
}

TEST_CASE("features are isolated only as deep as the tolerance needs") {
    const PatchSet coarse = ok(subdivision_patches(cube_cage(), {0.05}));
    CHECK(3 * coarse.patches().size() < ok(subdivision_patches(cube_cage())).patches().size());
    check_refused(tessellate(coarse, {.tolerance = 1e-4}), ErrorCode::invalid_argument,
                  "subdivide the cage again");

    // An even crease takes a strip for each level of its sharpness.
    Cage sheet = sheet_cage(5);
    sheet.boundary = BoundaryRule::none;
    for (std::uint32_t point = 12; point < 17; ++point) {
        sheet.creases.push_back({point, point + 1, 8});
    }
    CHECK(ok(subdivision_patches(sheet)).patches().size() == 3 * (9 + 9 + 1));
}

TEST_CASE("any cage's patches meet side to side, and mesh within the tolerance") {
    Random random(172);
    for (int trial = 0; trial < 16; ++trial) {
        INFO("trial ", trial);
        const Cage cage = random_cage(static_cast<SubdivisionScheme>(trial % 2), random);
        const PatchSet set = ok(subdivision_patches(cage, {0.01}));
        for (const Patch& patch : set.patches()) {
            const std::array<glm::dvec2, 4> middles{{{0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5}}};
            for (std::size_t side = 0; side < 4; ++side) {
                Bezier curve;
                for (const std::uint32_t point : set.curve(set.edges()[patch.sides[side].edge])) {
                    curve.points.push_back(set.points()[point]);
                }
                REQUIRE(glm::distance(curve.sample(0.5).position,
                                      surface_point(set, patch, middles[side])) < 1e-10);
            }
        }
        const MeshReport report = check_mesh(set, ok(tessellate(set, {.tolerance = 0.01})), true);
        CHECK(report.closed() == (cage.points.size() < 25 && cage.holes.empty()));
    }
}

TEST_CASE("texture coordinates follow each face, and keep their seams") {
    Cage cage = creased_cube(infinitely_sharp);
    cage.corners.clear();
    cage.creases.push_back({0, 1, 0});  // So that some faces are split.
    for (std::size_t k = 0; k < cage.face_points.size(); ++k) {
        cage.texture_coordinates.push_back(glm::dvec2(cage.points[cage.face_points[k]]) +
                                           glm::dvec2(glm::uvec2(k / 4 * 10, 0)));
    }
    const PatchSet set = ok(subdivision_patches(cage, {1e-3}));
    const glm::dmat4 mirror(glm::dmat3(-1));
    const PatchSet mirrored = *ok(flattened({{{std::make_shared<PatchSet>(set), mirror}}})).patches;
    for (const auto& [own, sign] : {std::pair(&set, 1.0F), {&mirrored, -1.0F}}) {
        const Mesh mesh = ok(tessellate(*own, {.tolerance = 1e-3, .uvs = true}));
        for (const MeshPatch& part : mesh.patches) {
            const auto face = static_cast<float>(own->patches()[part.patch].domain.face);
            for (std::uint32_t v = part.first_vertex; v < part.first_vertex + part.vertex_count;
                 ++v) {
                const glm::vec2 uv = mesh.uvs[v] - glm::vec2(10 * face, 0);
                REQUIRE(std::max(std::abs(uv.x), std::abs(uv.y)) < 1.00001);
                // The top is still flat and even.
                REQUIRE(
                    (face != 1 || glm::distance(uv, sign * glm::vec2(mesh.positions[v])) < 1e-5));
            }
        }
    }
}

TEST_CASE("a cage is joined by its numbers, and split where it is no manifold") {
    Cage two = creased_cube(infinitely_sharp);
    const Cage one = two;
    two.points.insert(two.points.end(), one.points.begin(), one.points.end());
    two.face_sizes.resize(12, 4);
    std::ranges::transform(one.face_points, std::back_inserter(two.face_points),
                           [](std::uint32_t point) { return point + 8; });
    CHECK(subdivision_patches(two).warnings().empty());
    CHECK(ok(count_edges(ok(subdivision_patches(two)))).non_manifold == 0);

    // The second cube now hangs from a corner of the first.
    std::ranges::replace(two.face_points, 8U, 7U);
    std::for_each(two.points.begin() + 8, two.points.end(),
                  [](glm::dvec3& point) { point += 2.0; });
    two.creases.clear();
    const Result<PatchSet> split = subdivision_patches(two, {1e-3});
    CHECK(contains(split.warnings().at(0), "split at 1 of its points, such as (1, 1, 1)"));
    CHECK(distance_to_corners(ok(split), glm::dvec3(1)) == 0);
}

TEST_CASE("a bad cage is refused, with the cause") {
    const auto refused = [](const std::function<void(Cage&)>& spoil, std::string_view words) {
        Cage cage = cube_cage();
        spoil(cage);
        check_refused(subdivision_patches(cage), ErrorCode::invalid_input, words);
    };
    refused([](Cage& cage) { cage.face_points[3] = 8; }, "names point 8");
    refused([](Cage& cage) { cage.face_points.pop_back(); }, "24 corners");
    refused([](Cage& cage) { cage.scheme = SubdivisionScheme::loop; }, "only triangles");
    refused([](Cage& cage) { cage.creases = {{0, 3}}; }, "no edge does");
    refused([](Cage& cage) { cage.corners = {{0, -1}}; }, "0 or more");
    refused([](Cage& cage) { cage.holes = {6}; }, "names face 6");
    refused([](Cage& cage) { cage.holes = {0, 1, 2, 3, 4, 5}; }, "no surface");
    refused([](Cage& cage) { cage.texture_coordinates.resize(8); }, "texture coordinates");
    refused([](Cage& cage) { cage.points[0].x = std::nan(""); }, "not finite");
    refused([](Cage& cage) { cage = {}; }, "no surface");

    Cage disc{.points = std::vector<glm::dvec3>(1001),
              .face_sizes = {1001},
              .face_points = std::vector<std::uint32_t>(1001)};
    std::iota(disc.face_points.begin(), disc.face_points.end(), 0);
    check_refused(subdivision_patches(disc), ErrorCode::limit_exceeded, "the limit is 1000");
}

TEST_CASE("the thin strips beside a curved crease are cut square, and have no folded triangle") {
    // One of the crease's faces has an extraordinary vertex, so the crease is halved there.
    Cage cage = sheet_cage(6);
    for (std::uint32_t k = 0; k < 6; ++k) {
        cage.creases.push_back({21 + k, 22 + k, 8});
    }
    cage.corners = {{31, 3}};
    for (glm::dvec3& point : cage.points) {
        point = {point.x, point.y + 0.2 * point.x * point.x, 0.3 * std::abs(point.y - 3)};
    }
    const Mesh mesh = ok(tessellate(ok(subdivision_patches(cage, {1e-3})), {.tolerance = 1e-3}));
    CHECK(ok(inspect(mesh)).triangles_against_normals == 0);
}

}  // namespace patchloom::test
