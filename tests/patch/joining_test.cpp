#include <algorithm>
#include <cmath>

#include "support/distance.hpp"
#include "support/shapes.hpp"

namespace patchloom::test {
namespace {

MeshReport report_on(const PatchSet& set) {
    return check_mesh(set, ok(tessellate(set, {.tolerance = 0.01 * set.bounds().diagonal()})));
}

std::array<BezierPatch, 2> cut_in_u(const BezierPatch& patch, double t) {
    std::array parts{patch, patch};
    const std::size_t n = patch.degree_u;
    for (std::size_t row = 0; row < patch.points.size(); row += n + 1) {
        for (std::size_t step = 1; step <= n; ++step) {
            for (std::size_t i = row; i + step <= row + n; ++i) {
                parts[1].points[i] = glm::mix(parts[1].points[i], parts[1].points[i + 1], t);
            }
            parts[0].points[row + step] = parts[1].points[row];
        }
    }
    return parts;
}

void cut_one(Patches& patches, Random& random) {
    BezierPatch& patch = patches[random.below(static_cast<std::uint32_t>(patches.size()))];
    const auto parts = cut_in_u(turned(patch), random.between(0.2, 0.8));
    patch = parts[0];
    patches.push_back(parts[1]);
}

Patches shaken(const Patches& patches, Random& random, double by) {
    return moved(patches, [&](glm::dvec3 p) { return p + random.point(by); });
}

}  // namespace

TEST_CASE("edges and poles that agree only to rounding are joined, within the distance asked for") {
    Random random(30);
    const Patches rounded = shaken(ball(), random, 1e-6);
    CHECK(report_on(set_of(rounded)).closed());
    CHECK_FALSE(
        ok(inspect(ok(tessellate(ok(PatchSet::create(rounded, {.distance = 0})), {.level = 3}))))
            .closed());

    const Patches gappy = shaken(pillow(3, random), random, 1e-3);
    CHECK(set_of(gappy).edges().size() == 24);
    CHECK(ok(PatchSet::create(gappy, {.distance = 0.01})).edges().size() == 12);
    check_refused(PatchSet::create(gappy, {.distance = -1}), ErrorCode::invalid_argument,
                  "0 or more");
}

TEST_CASE("a patch thinner than the distance keeps its shape") {
    const BezierPatch sliver =
        patch_from(3, 3, [](double u, double v) { return glm::dvec3(u, -1e-6 * (1 - v), 0); });
    const PatchSet set = set_of({flat_square(), sliver});
    CHECK(set.edges().size() == 7);
    CHECK(set.points().size() == 28);
}

TEST_CASE("rational sides are one edge only if their weights are in proportion") {
    BezierPatch left =
        patch_from(2, 1, [](double u, double v) { return glm::dvec3(u, v, u == 0.5 ? 1 : 0); });
    left.weights = {1, 2, 1, 1, 2, 1};
    BezierPatch right = moved({left}, [](glm::dvec3 p) { return p + glm::dvec3(0, 1, 0); }).front();
    right.weights = {3, 6, 3, 1, 1, 1};
    CHECK(set_of({left, right}).edges().size() == 7);
    right.weights[1] = 5;
    CHECK(set_of({left, right}).edges().size() == 8);
}

TEST_CASE("T-junctions are joined, and the surface stays where it was") {
    for (std::uint32_t seed = 0; seed < 20; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        Patches patches = seed % 4 == 0 ? ball() : pillow(1 + seed % 3, random);
        const double volume =
            ok(inspect(ok(tessellate(set_of(patches), {.tolerance = 1e-4})))).volume;
        for (std::uint32_t cuts = 1 + random.below(4); cuts > 0; --cuts) {
            cut_one(patches, random);
        }
        patches.back() = elevated(patches.back());
        const auto set = PatchSet::create(shaken(patches, random, seed % 2 == 0 ? 0 : 5e-7));
        CHECK(set.warnings().empty());
        CHECK(report_on(*set).closed());
        CHECK(ok(inspect(ok(tessellate(*set, {.tolerance = 1e-4})))).volume ==
              doctest::Approx(volume).epsilon(2e-4));
    }
}

TEST_CASE("rows of bricks are joined, and keep their (u,v)") {
    Patches bricks;
    for (const glm::dvec2 at : {glm::dvec2(0, 0), {1, 0}, {0.4, 1}, {1.4, 1}}) {
        bricks.push_back(patch_from(
            2, 1, [&](double u, double v) { return glm::dvec3(at + glm::dvec2(u, v), 0); }));
        bricks.back().domain = {0, at, at + 1.0};
    }
    const PatchSet set = set_of(bricks);
    CHECK(set.patches().size() == 8);  // Each is cut where a corner of the other row meets it.
    CHECK(report_on(set).open_edges == 14);
    for (const Patch& patch : set.patches()) {
        CHECK(glm::distance(glm::dvec2(surface_point(set, patch, {1, 1})), patch.domain.max) <
              1e-12);
    }
}

TEST_CASE("a corner that merely touches an edge cuts nothing") {
    const BezierPatch diamond{1, 1, {{0.5, 1, 0}, {1, 1.5, 0}, {0, 1.5, 0}, {0.5, 2, 0}}};
    CHECK(set_of({flat_square(), diamond}).patches().size() == 2);
}

TEST_CASE("cuts that would spiral for ever are given up, with a warning") {
    // Three walls of a prism, whose rims are offset along each other by an irrational share.
    const std::array<glm::dvec2, 4> corner{{{0, 0}, {1, 0}, {0, 1}, {0, 0}}};
    Patches walls;
    for (std::size_t i = 0; i < 3; ++i) {
        walls.push_back(patch_from(1, 1, [&](double u, double v) {
            return glm::dvec3(glm::mix(corner[i], corner[i + 1], u),
                              v + (i == 2 ? 1e-4 * std::sqrt(2) * u : 0));
        }));
    }
    const auto set = PatchSet::create(walls, {.distance = 1e-7});
    REQUIRE(set.warnings().size() == 1);
    CHECK(contains(set.warnings()[0], "T-junctions were left open"));
    CHECK(set->patches().size() == 3);
}

TEST_CASE("orientation is unified on request, outward even if most patches faced in") {
    Patches patches = ball();
    std::transform(patches.begin(), patches.end() - 2, patches.begin(), reversed);
    CHECK(ok(inspect(ok(tessellate(set_of(patches))))).misoriented_edges > 0);
    const MeshReport report = report_on(ok(PatchSet::create(patches, {.unify_orientation = true})));
    CHECK(report.closed());
    CHECK(report.volume > 3.5);

    std::transform(patches.end() - 2, patches.end(), patches.end() - 2, reversed);
    CHECK(report_on(ok(PatchSet::create(patches, {.unify_orientation = true}))).volume < -3.5);
}

TEST_CASE("a Möbius strip cannot be oriented, and says so") {
    Patches strip;
    for (int i = 0; i < 6; ++i) {
        strip.push_back(patch_from(1, 1, [&](double u, double v) {
            const double angle = (i + u) * std::acos(0.5);
            const double radius = 3 + (v - 0.5) * std::cos(angle / 2);
            return glm::dvec3(radius * std::cos(angle), radius * std::sin(angle),
                              (v - 0.5) * std::sin(angle / 2));
        }));
    }
    const auto set = PatchSet::create(strip, {.unify_orientation = true});
    REQUIRE(set.warnings().size() == 1);
    CHECK(contains(set.warnings()[0], "one-sided"));
}

}  // namespace patchloom::test
