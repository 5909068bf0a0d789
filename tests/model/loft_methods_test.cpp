#include <numbers>

#include "support/distance.hpp"
#include "support/sections.hpp"

namespace patchloom::test {
namespace {

Sections round_sections(const std::vector<glm::dvec2>& radii_and_heights) {
    Sections sections(radii_and_heights.size());
    std::ranges::transform(radii_and_heights, sections.begin(), [](const glm::dvec2& at) {
        return at.x > 0 ? Section{.curves = {ok(circle({0, 0, at.y}, {0, 0, 1}, at.x))}}
                        : Section{{{0, 0, at.y}}};
    });
    return sections;
}

double widest_radius(const Mesh& mesh) {
    float widest = 0;
    for (const glm::vec3& position : mesh.positions) {
        widest = std::max(widest, glm::length(glm::vec2(position)));
    }
    return widest;
}

/// About the z axis, at a distance of 3, each turned a little more about its own middle.
Sections ring_of(std::size_t corners, int count, double twist) {
    Sections sections;
    for (int i = 0; i < count; ++i) {
        const double angle = 2 * std::numbers::pi * i / count;
        for (glm::dvec3& p :
             sections.emplace_back(Section{polygon(corners, 1, 0, twist * i / count)}).points) {
            p = {(3 + p.x) * std::cos(angle), (3 + p.x) * std::sin(angle), p.y};
        }
    }
    return sections;
}

}  // namespace

TEST_CASE("each method passes through the sections, and is as smooth as it says") {
    const Sections sections = round_sections({{1, 0}, {1.4, 1}, {1.5, 1.7}, {1.1, 3}, {1, 4}});
    for (int number = 0; number < 5; ++number) {
        CAPTURE(number);
        const auto method = static_cast<LoftMethod>(number);
        const PatchSet set = ok(loft(sections, {method}));
        CHECK(has_corner_at(set, {1.5, 0, 1.7}));
        CHECK(set.patches()[0].degree_v == std::array{3U, 1U, 3U, 2U, 4U}[number]);
        const Smoothness smoothness = ok(measure_smoothness(set));
        CHECK((smoothness.g0_edges > 0) == (method == LoftMethod::ruled));
        CHECK((smoothness.g1_edges > 0) ==
              (method == LoftMethod::monotone || method == LoftMethod::quadratic));
    }
}

TEST_CASE("the global method is one polynomial through nine sections, and cubic through ten") {
    std::vector<glm::dvec2> profile;
    while (profile.size() < 10) {
        profile.emplace_back(1, profile.size());
    }
    CHECK(ok(loft(round_sections(profile), {LoftMethod::global})).patches()[0].degree_v == 3);
    profile.pop_back();
    CHECK(ok(loft(round_sections(profile), {LoftMethod::global})).patches()[0].degree_v == 8);
}

TEST_CASE("a monotone loft never overshoots, where a spline does") {
    const Sections step = round_sections({{1, 0}, {1, 2}, {2, 3}, {2, 5}, {2, 6}});
    CHECK(widest_radius(checked_loft(step, {LoftMethod::spline})) > 2.05);
    CHECK(widest_radius(checked_loft(step, {LoftMethod::monotone})) < 2 + 1e-6);
}

TEST_CASE("circles that start anywhere give an exact cone") {
    const Sections sections{{.curves = {ok(circle({}, {0, 0, 1}, 2))}},
                            {.curves = {ok(arc({0, 0, 1}, {0, 0, -1}, {0.6, 0.8, 1}, 360))}}};
    for (const glm::vec3& position : checked_loft(sections, {}).positions) {
        CHECK(std::abs(glm::length(glm::vec2(position)) + position.z - 2) < 1e-5);
    }
}

TEST_CASE("a closed loft has no cusp, and may come back turned") {
    for (const LoftMethod method :
         {LoftMethod::spline, LoftMethod::monotone, LoftMethod::quadratic, LoftMethod::global}) {
        const LoftOptions options{.method = method, .solid = true, .closed = true};
        CHECK(ok(measure_smoothness(ok(loft(ring_of(12, 8, 0), options)))).g0_edges == 0);
    }
    const double volume = 2 * 2 * std::numbers::pi * 3;
    CHECK(solid_volume(ring_of(4, 16, 90), {.closed = true}) ==
          doctest::Approx(volume).epsilon(3e-3));
}

TEST_CASE("an end takes a tangent, and keeps to it longer with more weight") {
    const Sections sections = round_sections({{1, 0}, {2, 2}});
    const auto volume = [&](double weight) {
        return solid_volume(sections, {.start = {{{0, 0, 5}}, weight}});
    };
    CHECK(volume(1.5) < volume(0.5));
    for (const LoftMethod method :
         {LoftMethod::spline, LoftMethod::monotone, LoftMethod::quadratic, LoftMethod::global}) {
        const Mesh mesh = checked_loft(
            sections, {.method = method, .start = {{{0, 0, 1}}}, .end = {{{0, 0, 1}}}});
        for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
            if (std::abs(mesh.positions[i].z - 1) > 1 - 1e-6) {
                CHECK(std::abs(mesh.normals[i].z) < 1e-5);
            }
        }
    }
    check_refused(loft(sections, {.method = LoftMethod::ruled, .end = {{{0, 0, 1}}}}),
                  ErrorCode::invalid_argument, "cannot take a tangent");
}

TEST_CASE("a loft leaves the shapes beside it with no crease") {
    const PatchSet below = ok(solids::cone({0, 0, -1}, {0, 0, 0}, 2, 1));
    const PatchSet above = ok(solids::sphere({0, 0, 6}, 5));
    const LoftOptions options{.start = {.tangent_to = &below}, .end = {.tangent_to = &above}};
    const Mesh mesh = checked_loft(round_sections({{1, 0}, {3, 2}}), options);
    std::size_t on_ends = 0;
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        if (const double z = mesh.origin.z + mesh.positions[i].z; std::abs(z - 1) > 1 - 1e-6) {
            CHECK(mesh.normals[i].z ==
                  doctest::Approx(z < 1 ? std::sqrt(0.5) : -0.8).epsilon(1e-4));
            ++on_ends;
        }
    }
    CHECK(on_ends > 16);
    check_refused(loft(round_sections({{1.1, 0}, {3, 2}}), options), ErrorCode::invalid_input,
                  "section 1 must lie on the shape");
}

TEST_CASE("a point with a tangent is rounded off") {
    const Mesh mesh =
        checked_loft(round_sections({{1, 0}, {0.9, 1}, {0, 2}}), {.end = {{{0, 0, 1}}}});
    const auto tip =
        std::ranges::max_element(mesh.positions, {}, [](const glm::vec3& p) { return p.z; });
    check_near(mesh.normals[tip - mesh.positions.begin()], {0, 0, 1}, 1e-3);
}

TEST_CASE("corners of a profile stay sharp, unless it is to be smooth") {
    const Points foil = outline_at(ok(naca_airfoil("0012", 20)).points, 0);
    const Sections sections{{foil}, {outline_at({foil.begin(), foil.end()}, 1)}};
    const auto creases = [&](LoftProfile profile) {
        return ok(measure_smoothness(ok(loft(sections, {.profile = profile})))).g0_edges;
    };
    CHECK(creases(LoftProfile::automatic) == 0);
    CHECK(creases(LoftProfile::polygon) == foil.size() - 2);
    const auto ring_creases = [](std::size_t count, LoftProfile profile) {
        Sections rings{{polygon(count, 1, 0)}, {polygon(count, 1, 1)}};
        std::ranges::for_each(rings, [](Section& ring) { ring.points.push_back(ring.points[0]); });
        return ok(measure_smoothness(ok(loft(rings, {.profile = profile})))).g0_edges;
    };
    CHECK(ring_creases(4, LoftProfile::automatic) == 4);
    CHECK(ring_creases(4, LoftProfile::smooth) == 0);
    CHECK(ring_creases(12, LoftProfile::automatic) == 0);
}

TEST_CASE("a wing's mesh keeps to the tolerance both ways") {
    const std::vector<Station> stations{{ok(naca_airfoil("4415", 25)), 0, 2, 4},
                                        {ok(naca_airfoil("2412", 31)), 2, 1.5, 0, {0.4, 0.1}},
                                        {ok(naca_airfoil("0009", 25)), 5, 0.5, -9, {1.5, 0.6}}};
    const PatchSet set = ok(loft(wing_sections(stations), {.solid = true}));
    for (const double tolerance : {0.02, 0.002}) {
        const Mesh mesh = ok(tessellate(set, {.tolerance = tolerance, .uvs = true}));
        CHECK(check_mesh(set, mesh).closed());
        CHECK(distance_between(set, mesh, tolerance) <= tolerance);
    }
}

}  // namespace patchloom::test
