#include <numbers>

#include "support/distance.hpp"
#include "support/lowered_limit.hpp"
#include "support/sections.hpp"

namespace patchloom::test {
namespace {

constexpr LoftOptions faceted{.profile = LoftProfile::polygon};

/// Between two squares of area 2, one unit apart, the second turned so far.
double twisted_volume(double degrees) {
    return 2 * (2 + std::cos(degrees * std::numbers::pi / 180)) / 3;
}

Points airfoil_at(const char* digits, std::size_t points_per_side, double z) {
    return outline_at(ok(naca_airfoil(digits, points_per_side)).points, z);
}

}  // namespace

TEST_CASE("a prism comes out straight, however its loops were listed and posed") {
    const std::vector<glm::dvec2> comb{{0, 0}, {5, 0}, {5, 3}, {4, 3}, {4, 1}, {3, 1},
                                       {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}};
    const std::vector<glm::dvec2> sliver{{0, 0}, {10, 0}, {10, 0.05}, {0, 0.05}};
    Random random(140);
    for (int trial = 0; trial < 12; ++trial) {
        CAPTURE(trial);
        const LoftOptions options{static_cast<LoftMethod>(trial % 5), LoftProfile::polygon};
        CHECK(solid_volume(shuffled({{ell(0)}, {ell(1)}, {ell(3)}}, random), options) ==
              doctest::Approx(9));
        CHECK(solid_volume(shuffled({{outline_at(comb, 0)}, {outline_at(comb, 2)}}, random),
                           options) == doctest::Approx(22));
        CHECK(solid_volume(shuffled({{outline_at(sliver, 0)}, {outline_at(sliver, 2)}}, random)) ==
              doctest::Approx(1).epsilon(1e-4));
    }
}

TEST_CASE("unlike shapes give one solid, however they were listed and posed") {
    const std::vector<Sections> models{
        {{polygon(4, 1, 0, 10)}, {polygon(23, 0.8, 1)}, {polygon(3, 1.2, 2.5, 31)}},
        {{ell(0)}, {outline_at({{0, 0}, {2.2, 0.1}, {2, 1.9}, {-0.1, 2}}, 2)}},
        {{airfoil_at("4415", 30, 0)}, {airfoil_at("0006", 47, 1)}, {airfoil_at("2412", 19, 2)}}};
    Random random(141);
    for (const Sections& sections : models) {
        const double volume = solid_volume(sections);
        for (int trial = 0; trial < 5; ++trial) {
            CHECK(solid_volume(shuffled(sections, random)) ==
                  doctest::Approx(volume).epsilon(2e-3).scale(0));
        }
    }
}

TEST_CASE("squares twist by 45 degrees at most, unless they are paired otherwise") {
    const auto volume = [](double degrees, const LoftOptions& options) {
        return solid_volume({{polygon(4, 1, 0)}, {polygon(4, 1, 1, degrees)}}, options);
    };
    const auto twisted = [](double degrees) {
        return doctest::Approx(twisted_volume(degrees)).epsilon(1e-3);
    };
    CHECK(volume(70, faceted) == twisted(20));
    CHECK(volume(70, {.match = LoftMatch::polar}) == twisted(20));
    CHECK(volume(70, {.match = LoftMatch::index}) == twisted(70));
    CHECK(volume(10, {.pairs = {{0, 0, 1}}}) == twisted(100));
    check_refused(loft(Sections{{ell(0)}, {ell(1)}},
                       {.solid = true, .pairs = {{0, 0, 0}, {0, 1, 2}, {0, 2, 1}, {0, 3, 3}}}),
                  ErrorCode::invalid_argument, "cross");
}

TEST_CASE("polar matching slices by angle, and names a profile that it cannot") {
    const LoftOptions polar{
        .profile = LoftProfile::polygon, .match = LoftMatch::polar, .solid = true};
    const PatchSet set = ok(loft(Sections{{polygon(3, 2, 0)}, {polygon(4, 1, 1)}}, polar));
    CHECK(has_corner_at(set, {-1, 0, 0}));
    const Points horseshoe =
        outline_at({{0, 0}, {3, 0}, {3, 3}, {2.5, 3}, {2.5, 0.5}, {0.5, 0.5}, {0.5, 3}, {0, 3}}, 1);
    check_refused(loft(Sections{{polygon(4, 1, 0)}, {horseshoe, "shoe"}}, polar),
                  ErrorCode::invalid_input, "section shoe");
}

TEST_CASE("open sections of any counts keep all their points, and are turned to agree") {
    Random random(142);
    Sections sections;
    for (const std::size_t count : {5, 17, 2, 9}) {
        const auto z = static_cast<double>(sections.size());
        sections.push_back({sampled(count, [&](double t) {
            return glm::dvec3(4 * t + random.between(0, 0.1), std::sin(3 * t), z);
        })});
    }
    const double area = ok(inspect(checked_loft(sections, faceted))).area;
    std::ranges::reverse(sections[1].points);
    CHECK(ok(inspect(checked_loft(sections, faceted))).area == doctest::Approx(area));
    const PatchSet set = ok(loft(sections, faceted));
    for (const Section& section : sections) {
        CHECK(std::ranges::all_of(
            section.points, [&](const glm::dvec3& point) { return has_corner_at(set, point); }));
    }
}

TEST_CASE("many open sections that are spaced unevenly need a few patches for each point") {
    Random random(143);
    Sections sections;
    std::size_t points = 0;
    for (int i = 0; i < 60; ++i) {
        const std::size_t count = 20 + i % 20;
        sections.push_back({sampled(count, [&](double t) {
            const double x = 10 * t + random.between(0, 9) / static_cast<double>(count);
            return glm::dvec3(x, i, std::sin(0.6 * x + 0.05 * i));
        })});
        points += count;
    }
    for (const LoftProfile profile :
         {LoftProfile::automatic, LoftProfile::smooth, LoftProfile::polygon}) {
        CHECK(ok(loft(sections, {.profile = profile})).patches().size() < 6 * points);
    }
    Mesh given;
    for (const Section& section : sections) {
        for (const glm::dvec3& point : section.points) {
            given.triangles.emplace_back(given.positions.size());
            given.positions.emplace_back(point);
        }
    }
    const PatchSet smooth = ok(loft(sections, {.profile = LoftProfile::smooth}));
    CHECK(farthest_vertex(given, ok(cpu::tessellate(smooth, {.tolerance = 1e-3}))) < 1e-3);
}

TEST_CASE("a loft past the limit is counted whole before any of its panels is made") {
    Random random(3);
    Sections sections(6);
    for (double y = 0; Section & section : sections) {
        for (double x = 0; x < 40; x += random.between(0.2, 1)) {
            section.points.emplace_back(x, y, std::abs(std::remainder(x, 10)));
        }
        ++y;
    }
    const std::size_t patches = ok(loft(sections)).patches().size();
    const LoweredLimit enough(limits::Kind::patches, patches);
    CHECK(ok(loft(sections)).patches().size() == patches);
    const LoweredLimit too_low(limits::Kind::patches, patches - 1);
    check_refused(loft(sections), ErrorCode::limit_exceeded, std::to_string(patches) + " patches");
}

TEST_CASE("sections that were sampled alike need no more patches than they have points") {
    std::vector<Station> stations;
    for (const char* digits : {"2418", "2416", "2414", "2412"}) {
        const auto out = static_cast<double>(stations.size());
        stations.push_back({ok(naca_airfoil(digits, 800)), 20 * out, 3 - 0.8 * out, 2 * out});
    }
    CHECK(ok(loft(wing_sections(stations))).patches().size() <= 3 * 1600);
}

TEST_CASE("a hole pairs with its own kind, in whatever order the loops come") {
    const auto plate = [](double z) {
        const auto square = [&](double x, double side) {
            return outline_at({{x, 1}, {x + side, 1}, {x + side, 1 + side}, {x, 1 + side}}, z);
        };
        return Section{outline_at({{0, 0}, {8, 0}, {8, 4}, {0, 4}}, z),
                       "",
                       {square(1, 1), square(3, 1), square(5, 2)}};
    };
    Random random(143);
    for (int trial = 0; trial < 8; ++trial) {
        CHECK(solid_volume(shuffled({plate(0), plate(1), plate(3)}, random)) ==
              doctest::Approx(3 * 26));
    }
    check_refused(loft(Sections{plate(0), {ell(1)}}, {.solid = true}), ErrorCode::invalid_input,
                  "a hole must run through");
}

}  // namespace patchloom::test
