#include <numbers>

#include "support/distance.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

constexpr double half_turn = std::numbers::pi;

double trimmed_area(const TrimmedFace& face) {
    const PatchSet set = ok(trimmed_patches({&face, 1}));
    return check_mesh(set, ok(cpu::tessellate(set, {.tolerance = 1e-4}))).area;
}

auto about(double value) {
    return doctest::Approx(value).epsilon(1e-3).scale(0);
}

void shuffle_trims(std::vector<Trim>& trims, Random& random) {
    for (std::uint32_t i = 0; i < trims.size(); ++i) {
        trims[i].uv = random.below(2) == 0 ? trims[i].uv : trims[i].uv.reversed();
        std::swap(trims[i], trims[random.below(i + 1)]);
    }
}

}  // namespace

TEST_CASE("trims come in any order and direction, and loops may nest") {
    Random random(71);
    TrimmedFace face{plate(), polygon_trims({{0.1, 0.1}, {0.9, 0.1}, {0.9, 0.9}, {0.1, 0.9}})};
    face.trims.push_back(round_trim({0.5, 0.5}, 0.3));
    face.trims.push_back(round_trim({0.5, 0.5}, 0.2));
    for (int round = 0; round < 8; ++round) {
        shuffle_trims(face.trims, random);
        CHECK(trimmed_area(face) == about(0.64 - 0.05 * half_turn));
    }
}

TEST_CASE("any star-shaped trim keeps its area, with tiny edges and corners on knots") {
    Random random(72);
    for (int round = 0; round < 60; ++round) {
        CAPTURE(round);
        std::vector<glm::dvec2> corners;
        const std::uint32_t count = 4 + random.below(12);
        for (std::uint32_t i = 0; i < count; ++i) {
            const double angle = 2 * half_turn * i / count;
            corners.push_back(0.5 + (random.below(4) == 0 ? 0.2 : random.between(0.02, 0.5)) *
                                        glm::dvec2(std::cos(angle), std::sin(angle)));
            if (random.below(5) == 0) {
                corners.push_back(corners.back() +
                                  1e-6 * glm::dvec2(-std::sin(angle), std::cos(angle)));
            }
        }
        double area = 0;
        for (std::size_t i = 0; i < corners.size(); ++i) {
            area += glm::determinant(glm::dmat2(corners[i], corners[(i + 1) % corners.size()])) / 2;
        }
        TrimmedFace face{plate(), polygon_trims(corners)};
        shuffle_trims(face.trims, random);
        CHECK(trimmed_area(face) == about(area));
    }
}

TEST_CASE("a sliver of a face is kept") {
    CHECK(trimmed_area({plate(), polygon_trims({{0, 0.1}, {1, 0.8}, {1, 0.801}})}) == about(5e-4));
}

TEST_CASE("a loop may cross a seam") {
    const double away = trimmed_area({tube(), {round_trim({2.1, 0.5}, 0.3)}});
    for (const double u : {0.1, 4.1}) {
        CHECK(trimmed_area({tube(), {round_trim({u, 0.5}, 0.3)}}) == about(away));
        CHECK(trimmed_area({tube(), {round_trim({u, 0.5}, 0.3)}, true}) ==
              about(2 * half_turn - away));
    }
}

TEST_CASE("loops may go right round, and one may enclose a pole") {
    TrimmedFace band{tube(), polygon_trims({{0.5, 0.2}, {4.5, 0.2}}, false)};
    band.trims.push_back(polygon_trims({{4, 0.7}, {0, 0.7}}, false)[0]);
    CHECK(trimmed_area(band) == about(half_turn));

    const double height = std::sqrt(0.5);
    CHECK(trimmed_area({globe(), polygon_trims({{0, 1.5}, {4, 1.5}}, false)}) ==
          about(2 * half_turn * (1 - height)));
    CHECK(trimmed_area({globe(), polygon_trims({{4, 1.5}, {0, 1.5}}, false)}) ==
          about(2 * half_turn * (1 + height)));
}

TEST_CASE("a loop may touch a pole, with or without a trim along it") {
    for (const bool closed : {true, false}) {
        CHECK(trimmed_area({globe(), polygon_trims({{0.5, 2}, {0.5, 1}, {1.5, 1}, {1.5, 2}},
                                                   closed)}) == about(half_turn / 2));
    }
}

TEST_CASE("faces are sewn within the distance, and no farther") {
    const PatchSet sewn = ok(trimmed_patches(bored_block(2e-4)));
    const MeshReport report = ok(inspect(ok(cpu::tessellate(sewn, {.tolerance = 1e-4}))));
    CHECK(report.closed());
    CHECK(report.volume == about(16 - half_turn));
    CHECK(ok(count_edges(sewn)).trimmed_faces >= 2);
    CHECK(ok(count_edges(ok(trimmed_patches(bored_block(0.01))))).open > 0);
    CHECK(ok(count_edges(ok(trimmed_patches(bored_block(0.01), {.distance = 0.02})))).open == 0);
}

TEST_CASE("a trimmed mesh keeps to the tolerance and the angle, whatever the threads") {
    const PatchSet set = patched_globe();
    for (const double tolerance : {1e-2, 1e-3, 1e-4}) {
        const Mesh mesh = ok(cpu::tessellate(set, {.tolerance = tolerance}));
        double worst = 0;
        for (const glm::uvec3& t : mesh.triangles) {
            const glm::dmat3 corners(mesh.positions[t.x], mesh.positions[t.y], mesh.positions[t.z]);
            for (const glm::dvec3 share :
                 {glm::dvec3(1.0 / 3), {0.5, 0.5, 0}, {0, 0.5, 0.5}, {0.5, 0, 0.5}}) {
                worst = std::max(worst, 1 - glm::length(corners * share));
            }
        }
        CHECK(worst <= tolerance);
        check_same(mesh, ok(cpu::tessellate(set, {.tolerance = tolerance, .threads = 1})));
    }
    CHECK(widest_turn(ok(cpu::tessellate(set, {.angle = 10}))) <= 10.01);
}

TEST_CASE("whole patches stand in for trimmed faces, closed and close") {
    const PatchSet block = ok(untrimmed(ok(trimmed_patches(bored_block()))));
    CHECK_FALSE(block.is_trimmed());
    const MeshReport report = check_mesh(block, ok(cpu::tessellate(block, {.tolerance = 1e-4})));
    CHECK(report.closed());
    CHECK(report.volume == about(16 - half_turn));

    const Mesh round = ok(cpu::tessellate(ok(untrimmed(patched_globe())), {.level = 6}));
    float worst = 0;
    for (const glm::vec3& position : round.positions) {
        worst = std::max(worst, std::abs(glm::length(position) - 1));
    }
    CHECK(worst < 1e-4 * patched_globe().bounds().diagonal());
}

TEST_CASE("trims that make no loop, or name no edge, are refused") {
    TrimmedFace face{plate(), polygon_trims({{0.1, 0.1}, {0.9, 0.1}, {0.9, 0.9}}, false)};
    check_refused(trimmed_patches({&face, 1}), ErrorCode::invalid_input, "face 1");
    face.trims = {{round_trim({0.5, 0.5}, 0.2).uv, 3}};
    check_refused(trimmed_patches({&face, 1}), ErrorCode::invalid_argument, "edge");
}

TEST_CASE("the simple solids are exact and face outward") {
    const auto volume = [](const Result<PatchSet>& solid) {
        const PatchSet set = ok(solid);
        const MeshReport report = check_mesh(set, ok(cpu::tessellate(set, {.tolerance = 1e-4})));
        CHECK(report.closed());
        return report.volume;
    };
    CHECK(volume(solids::box({1, 1, 1}, {2, 3, 4})) == about(6));
    CHECK(volume(solids::sphere({1, 2, 3}, 1)) == about(4 * half_turn / 3));
    CHECK(volume(solids::cylinder({0, 0, 0}, {0, -3, 4}, 1)) == about(5 * half_turn));
    CHECK(volume(solids::cone({0, 0, 0}, {3, 0, 0}, 1)) == about(half_turn));
    CHECK(volume(solids::cone({0, 0, 0}, {3, 0, 0}, 1, 2)) == about(7 * half_turn));
    CHECK(volume(solids::torus({0, 0, 0}, {1, 1, 0}, 2, 1)) == about(4 * half_turn * half_turn));
    check_refused(solids::sphere({0, 0, 0}, -1), ErrorCode::invalid_input, "radius");
}

}  // namespace patchloom::test
