#include "cad/solids.hpp"
#include "mesh/winding.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

using cad::WallSide;

Assembly thickened(const Assembly& surface, const cad::ThickenOptions& options) {
    const Result<Part> wall = cad::thicken(surface.parts[0], options);
    CHECK(wall.warnings().empty());
    return {{ok(wall)}};
}

double ball_volume(double radius) {
    return 4 * pi / 3 * std::pow(radius, 3);
}

/// Half an ellipse across the x axis, with its ends at z = 0.
Section hull_section(double x, double beam, double depth) {
    return {sampled(9, [&](double t) {
        return glm::dvec3(x, -beam * std::cos(pi * t * 9 / 8), -depth * std::sin(pi * t * 9 / 8));
    })};
}

}  // namespace

TEST_CASE("a closed surface gets a wall inside it, outside it or on both sides") {
    check_solid(thickened(orb, {0.5}), ball_volume(1) - ball_volume(0.5));
    check_solid(thickened(orb, {0.5, WallSide::outward}), ball_volume(1.5) - ball_volume(1));
    check_solid(thickened(cube, {0.5, WallSide::both}), std::pow(2.5, 3) - std::pow(1.5, 3));
    check_solid(thickened(alone(solids::torus({}, {0, 0, 1}, 3, 1)), {0.5}), 6 * pi * pi * 0.75);
}

TEST_CASE("chosen faces are left open, and a wall's rims are closed") {
    const Assembly can = alone(solids::cylinder({0, 0, 0}, {0, 0, 3}, 2));
    check_solid(thickened(can, {.thickness = 0.5, .open = {{0, 0, 3.2}}}), pi * (12 - 2.25 * 2.5));
    check_solid(thickened(can, {0.5, WallSide::outward, {{0, 0, 3}, {1, 0, 0}}}), 3 * pi * 2.25);
    const Section quarter{.curves = {ok(arc({}, {0, 0, 1}, {2, 0, 0}, 90))}};
    check_solid(thickened(alone(extrude(quarter, {0, 0, 3})), {1, WallSide::both}), 3 * pi);
    const Assembly bitten = combined(Operation::subtract, {cube, orb});
    CHECK(volume_of(thickened(bitten, {0.1})) < volume_of(thickened(cube, {0.1})));
}

TEST_CASE("a wall on a free-form surface is within the tolerance of its true offset") {
    const Sections sections{hull_section(0, 0.8, 0.6), hull_section(2, 1, 0.9),
                            hull_section(4, 0.6, 0.7)};
    const Assembly hull = alone(loft(sections));
    const PatchSet& base = *hull.parts[0].patches;
    constexpr double thickness = 0.1;
    constexpr double tolerance = 2e-4;
    const MeshSolid wall(
        ok(cpu::tessellate(*thickened(hull, {thickness, WallSide::outward}).parts[0].patches,
                           {.tolerance = tolerance})));
    Random random(182);
    for (const Patch& patch : base.patches()) {
        const auto at =
            reference::evaluate(base, patch, {random.between(0, 1), random.between(0, 1)});
        CHECK(wall.is_near(at.position + thickness * at.normal, tolerance));
    }
}

TEST_CASE("a surface that comes to a point is thickened, with a warning that says where") {
    const Sections canoe{
        {{{0, 0, 0}}}, hull_section(1, 0.4, 0.3), hull_section(3, 0.5, 0.4), {{{5, 0, 0}}}};
    const Assembly hull = alone(loft(canoe));
    const double area = ok(inspect(ok(cpu::tessellate(*hull.parts[0].patches)))).area;
    for (const WallSide side : {WallSide::inward, WallSide::outward}) {
        const Result<Part> wall = cad::thicken(hull.parts[0], {0.01, side});
        CHECK(contains(wall.warnings().at(0), "comes to a point at ("));
        CHECK(volume_of({{ok(wall)}}) == doctest::Approx(0.01 * area).epsilon(0.03).scale(0));
    }

    // Inside a pyramid on an oblong, the true offset ends in a ridge.
    const Sections pyramid{{outline_at({{-4, -3}, {4, -3}, {4, 3}, {-4, 3}}, 0)}, {{{0, 0, 4}}}};
    const Part solid = alone(loft(pyramid, {.method = LoftMethod::ruled, .solid = true})).parts[0];
    const double length = 2 * (3.9 - 0.1 * std::sqrt(2));
    const double height = 4 - 0.1 - 0.1 * 5 / 3;
    const double hollow = 1.5 * height * height * (2 * length + length - 2 * height) / 6;
    CHECK(volume_of({{ok(cad::thicken(solid, {0.1}))}}) == near(64 - hollow));
}

TEST_CASE("a wall that does not fit is refused, with the place") {
    const auto refused = [](const Assembly& surface, const cad::ThickenOptions& options,
                            const char* words) {
        check_refused(cad::thicken(surface.parts[0], options), ErrorCode::invalid_input, words);
    };
    refused(orb, {1.5}, "it bends with a radius of 1 at (");
    refused(cube, {1.2}, "a face is narrower than that at (");
    const Section clasp{.curves = {ok(arc({}, {0, 0, 1}, {1, 0, 0}, 350))}};
    const Assembly ring = alone(sweep(Sections{{.curves = {ok(circle({}, {0, 0, 1}, 0.2))}}},
                                      clasp.curves[0], {.solid = true}));
    refused(ring, {0.2, WallSide::outward}, "runs into itself");
    refused(orb, {0}, "the thickness must be from");
    refused(orb, {.thickness = 0.1, .open = {{0, 0, 1}}}, "every face is left open");
    refused(cube, {.thickness = 0.1, .open = {{0, 0, 100}}}, "no face to leave open");
}

}  // namespace patchloom::test
