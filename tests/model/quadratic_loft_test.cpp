#include <cmath>

#include "support/shapes.hpp"

namespace patchloom::test {
namespace {

/// Point j of section i is at(x, i), with x from 0 to 1.
std::vector<Section> sections_of(const std::vector<std::size_t>& counts,
                                 const std::function<glm::dvec3(double, double)>& at) {
    std::vector<Section> sections(counts.size());
    for (std::size_t i = 0; i < counts.size(); ++i) {
        const auto spans = static_cast<double>(std::max<std::size_t>(counts[i], 2) - 1);
        for (std::size_t j = 0; j < counts[i]; ++j) {
            sections[i].points.push_back(
                at(static_cast<double>(j) / spans, static_cast<double>(i)));
        }
    }
    return sections;
}

glm::dvec3 saddle(double x, double y) {
    return {x, y, x * x * (1 + y) - 0.3 * y * y};
}

}  // namespace

TEST_CASE("the loft passes through its points and is C¹ across every edge") {
    Random random(6);
    const auto sections = sections_of({5, 5, 5, 5}, [&](double x, double y) {
        return glm::dvec3(4 * x, y, 0) + random.point(0.1);
    });
    const PatchSet set = ok(quadratic_loft(sections));
    REQUIRE(set.patches().size() == 12);
    const auto net = [&](std::size_t cell, std::size_t place) {
        return set.points()[set.net(set.patches()[cell])[place]];
    };
    for (std::size_t cell = 0; cell < 12; ++cell) {
        CHECK(net(cell, 0) == sections[cell / 4].points[cell % 4]);
        CHECK(net(cell, 8) == sections[cell / 4 + 1].points[cell % 4 + 1]);
        for (std::size_t k = 0; k < 3 && cell % 4 < 3 && cell < 8; ++k) {
            CHECK(glm::distance(net(cell, 3 * k + 1) + net(cell + 1, 3 * k + 1),
                                2.0 * net(cell, 3 * k + 2)) < 1e-13);
            CHECK(glm::distance(net(cell, 3 + k) + net(cell + 4, 3 + k), 2.0 * net(cell, 6 + k)) <
                  1e-13);
        }
    }
}

TEST_CASE("a biquadratic is reproduced from ragged rows, without a warning") {
    const auto loft = quadratic_loft(sections_of({3, 7, 4, 5}, saddle));
    REQUIRE(static_cast<bool>(loft));
    CHECK(loft.warnings().empty());
    CHECK(loft->patches().size() == 18);
    for (const Patch& patch : loft->patches()) {
        const glm::dvec3 p = reference::evaluate(*loft, patch, {0.3, 0.6}).position;
        CHECK(glm::distance(p, saddle(p.x, p.y)) < 1e-12);
    }
}

TEST_CASE("two points are a line, and one is an apex") {
    const PatchSet set = ok(quadratic_loft(sections_of({1, 2, 5}, saddle)));
    for (std::size_t cell = 0; cell < 4; ++cell) {
        const Patch& patch = set.patches()[cell];
        CHECK(set.edges()[patch.sides[0].edge].collapsed);
        const double x = (static_cast<double>(cell) + 0.5) / 4;
        CHECK(glm::distance(reference::evaluate(set, patch, {0.5, 1}).position,
                            glm::mix(saddle(0, 1), saddle(1, 1), x)) < 1e-14);
    }
    check_mesh(set, ok(tessellate(set, {.level = 6})));
}

TEST_CASE("a spike rings, and the warning says where") {
    auto sections =
        sections_of({9, 9, 9}, [](double x, double y) { return glm::dvec3(8 * x, y, 0); });
    sections[1].points[3].z = 1;
    sections[1].name = "midship";
    const auto loft = quadratic_loft(sections);
    REQUIRE(loft.warnings().size() == 1);
    CHECK(contains(loft.warnings()[0], "rings: it ripples by 1 along section midship"));
}

TEST_CASE("resampling that changes a section's shape is reported") {
    const auto loft = quadratic_loft(sections_of(
        {8, 5}, [](double x, double y) { return glm::dvec3(x, y, 0.2 * std::sin(3 * x)); }));
    REQUIRE(loft.warnings().size() == 1);
    CHECK(contains(loft.warnings()[0], "changed the shape of 1 of the sections"));
    CHECK(contains(loft.warnings()[0], "(section 2)"));
}

TEST_CASE("sections that make no surface are refused") {
    const auto loft = [](const std::vector<std::size_t>& counts) {
        return quadratic_loft(sections_of(counts, saddle));
    };
    check_refused(loft({4}), ErrorCode::invalid_input, "at least two sections");
    check_refused(loft({4, 0}), ErrorCode::invalid_input, "section 2 has no points");
    check_refused(loft({1, 1, 1}), ErrorCode::invalid_input, "single point");

    std::vector<std::size_t> counts(5000, 1);
    counts[0] = 5000;
    check_refused(loft(counts), ErrorCode::limit_exceeded, "patches; the limit");
}

}  // namespace patchloom::test
