#include <algorithm>
#include <cmath>

#include "support/shapes.hpp"

namespace patchloom::test {
namespace {

std::ptrdiff_t edges_used(const PatchSet& set, std::uint32_t uses) {
    return std::count_if(set.edges().begin(), set.edges().end(),
                         [&](const Edge& edge) { return edge.uses == uses && !edge.collapsed; });
}

BezierPatch wave(std::uint32_t degree_u, std::uint32_t degree_v, double from_y) {
    return patch_from(degree_u, degree_v, [=](double u, double v) {
        return glm::dvec3(u, from_y + v, std::sin(5 * u + from_y + v));
    });
}

}  // namespace

TEST_CASE("neighbours share an edge however they are turned") {
    BezierPatch second = wave(3, 2, 1);
    for (int turns = 0; turns < 4; ++turns, second = turned(second)) {
        const PatchSet set = set_of({wave(3, 4, 0), second});
        CHECK(edges_used(set, 2) == 1);
        CHECK(edges_used(set, 1) == 6);
        CHECK(set.points().size() == 20 + 12 - 4);
        const Side first = set.patches()[0].sides[2];
        const Side other = set.patches()[1].sides[(4 - turns) % 4];
        CHECK(first.edge == other.edge);
        CHECK(first.reversed != other.reversed);
    }
}

TEST_CASE("sides of differing degree share the lower one's curve, even from six-digit files") {
    const auto rounded = [](glm::dvec3 p) { return glm::round(p * 1e6) / 1e6; };
    const BezierPatch higher = turned(turned(elevated(elevated(wave(2, 3, 1)))));
    const PatchSet set = set_of(moved({higher, wave(2, 1, 0)}, rounded));
    REQUIRE(edges_used(set, 2) == 1);
    CHECK(set.edges()[set.patches()[1].sides[2].edge].degree == 2);
}

TEST_CASE("sides with the same corners but other curves stay apart") {
    CHECK(edges_used(set_of({wave(2, 1, 0), wave(3, 1, 1)}), 2) == 0);
    BezierPatch dented = wave(3, 1, 1);
    dented.points[1].z += 1e-3;
    CHECK(edges_used(set_of({wave(3, 1, 0), dented}), 2) == 0);
}

TEST_CASE("a patch can close on itself") {
    const std::array<glm::dvec2, 4> loop{{{0, 0}, {2, -1}, {2, 1}, {0, 0}}};
    const PatchSet set = set_of({patch_from(3, 1, [&](double u, double v) {
        return glm::dvec3(loop[static_cast<std::size_t>(std::lround(3 * u))], v);
    })});
    CHECK(set.patches()[0].sides[1].edge == set.patches()[0].sides[3].edge);
    CHECK(edges_used(set, 2) == 1);
    CHECK(edges_used(set, 1) == 2);
}

TEST_CASE("collapsed edges and patches are marked") {
    const PatchSet set = set_of(ball());
    CHECK(edges_used(set, 2) == 12);
    for (const Patch& patch : set.patches()) {
        CHECK(set.edges()[patch.sides[2].edge].collapsed);
        CHECK_FALSE(patch.collapsed);
    }
    const BezierPatch line = patch_from(2, 2, [](double u, double v) { return glm::dvec3(u + v); });
    CHECK(set_of({flat_square(), line}).patches()[1].collapsed);
    check_refused(PatchSet::create(Patches{line}), ErrorCode::invalid_input, "no surface");
}

TEST_CASE("the origin is zero unless the model lies far off") {
    CHECK(set_of(ball()).origin() == glm::dvec3(0));
    const glm::dvec3 survey(512345, 6123456, 80);
    CHECK(set_of(moved(ball(), [&](glm::dvec3 p) { return p + survey; })).origin() == survey);
}

TEST_CASE("broken patches are refused by number") {
    const auto with_second = [](const BezierPatch& patch) {
        return PatchSet::create(Patches{flat_square(), patch});
    };
    check_refused(PatchSet::create({}), ErrorCode::invalid_input, "no patches");
    check_refused(with_second(flat_square(limits::max_degree + 1, 1)), ErrorCode::limit_exceeded,
                  "patch 2 has degree 26");
    check_refused(with_second({0, 1, {{0, 0, 0}, {1, 0, 0}}}), ErrorCode::invalid_input,
                  "patch 2 has degree 0");
    BezierPatch patch = flat_square();
    patch.points[5].y = std::nan("");
    check_refused(with_second(patch), ErrorCode::invalid_input, "not finite");
    patch.points[5].y = 1e30;
    check_refused(with_second(patch), ErrorCode::limit_exceeded, "patch 2 has the coordinate");
    patch.points.pop_back();
    check_refused(with_second(patch), ErrorCode::invalid_input, "15 control points");
}

}  // namespace patchloom::test
