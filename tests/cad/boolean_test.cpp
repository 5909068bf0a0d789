#include <glm/ext/matrix_transform.hpp>

#include "cad/boolean/check.hpp"
#include "cad/solids.hpp"
#include "core/failure.hpp"
#include "patch/brep.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

/// Four turns of a V in the axial plane, about z and from -2.5, with its tip and its back at these
/// radii.
Assembly thread(double tip, double back, const glm::dmat4& placement = glm::dmat4(1)) {
    const Section vee{
        .curves = {ok(polyline(Points{{tip, 0, -2.5}, {back, 0, -1.7}, {back, 0, -3.3}}, true))}};
    const Curve path = ok(helix({.radius = 6, .pitch = 2.5, .turns = 4, .centre = {0, 0, -2.5}}));
    return alone(sweep({&vee, 1}, path, {.frame = SweepFrame::frenet, .solid = true}), placement);
}

}  // namespace

TEST_CASE("booleans have the volumes that they should") {
    CHECK(volume_of(combined(Operation::unite, {cube, orb})) == near(8 + 7 * pi / 6));
    CHECK(volume_of(combined(Operation::intersect, {cube, orb})) == near(pi / 6));
    CHECK(volume_of(combined(Operation::subtract, {orb, cube})) == near(7 * pi / 6));
    const Assembly core = alone(solids::box(glm::dvec3(-0.8), glm::dvec3(0.8)));
    CHECK(volume_of(combined(Operation::unite, {core, orb})) ==
          near(4.096 + 6 * pi * 0.04 * 2.8 / 3));
    const Assembly along_x = alone(solids::cylinder({-2, 0, 0}, {2, 0, 0}, 1));
    const Assembly along_y = alone(solids::cylinder({0, -2, 0}, {0, 2, 0}, 1));
    CHECK(volume_of(combined(Operation::intersect, {along_x, along_y})) == near(16.0 / 3));
    const Assembly ring = alone(solids::torus({0, 0, 0}, {0, 0, 1}, 1, 0.5));
    CHECK(volume_of(combined(Operation::subtract, {ring, cube})) == near(7 * pi * pi / 16));
    const Assembly spike = alone(solids::cone({0, 0, -1}, {0, 0, 1}, 2));
    CHECK(volume_of(combined(Operation::intersect, {spike, cube})) == near(pi / 12));
}

TEST_CASE("an operand may be a result, trimmed, swept, stretched, mirrored or a void") {
    const Assembly bitten = combined(Operation::subtract, {cube, orb});
    CHECK(volume_of(combined(Operation::unite, {bitten, orb})) == near(8 + 7 * pi / 6));
    CHECK(volume_of(combined(Operation::intersect,
                             {alone(trimmed_patches(bored_block())), cube})) == near(4 - pi / 4));
    const Assembly egg{{{orb.parts[0].patches, glm::scale(glm::dmat4(1), {-1, 0.5, 1.5})}}};
    CHECK(volume_of(combined(Operation::subtract, {cube, egg})) == near(8 - pi / 8));
    CHECK(volume_of(combined(Operation::subtract, {cube, alone(solids::sphere({1, 1, 1}, 0.5))})) ==
          near(8 - pi / 6));

    const Assembly doughnut = alone(torus(6, 5));
    const double inside = volume_of(combined(Operation::intersect, {doughnut, cube}));
    CHECK(inside + volume_of(combined(Operation::subtract, {doughnut, cube})) ==
          near(volume_of(doughnut)));
}

TEST_CASE("a boolean is right at any size and place, and goes on to another and to STEP") {
    for (const glm::dvec2 size_and_place : {glm::dvec2(1e-7, 0), {1e-3, 5}, {1e7, 0}, {1, 1e7}}) {
        const double size = size_and_place.x;
        CAPTURE(size);
        const glm::dvec3 corner(size_and_place.y);
        const Assembly block = alone(solids::box(corner, corner + 2 * size));
        const Assembly bitten =
            combined(Operation::subtract, {block, alone(solids::sphere(corner, size))});
        CHECK(bitten.parts[0].placement == glm::dmat4(1));
        CHECK(volume_of(bitten, 2e-4 * size) == near((8 - pi / 6) * size * size * size));
        const Assembly twice =
            combined(Operation::subtract, {bitten, alone(solids::sphere(corner + 2 * size, size))});
        CHECK(volume_of(twice, 2e-4 * size) == near((8 - pi / 3) * size * size * size));
        if (size == 1e7) {
            CHECK(volume_of(through_step(twice), 2e-4 * size) ==
                  near(volume_of(twice, 2e-4 * size)));
        }
    }
}

TEST_CASE("a wrong result is refused, with its operands and the place") {
    const auto checked = [](Operation operation, const std::vector<Assembly>& operands,
                            const Part& result) {
        return guarded<Done>([&] {
            cad::check_boolean(operation, operands, result);
            return Done{};
        });
    };
    constexpr ErrorCode invalid = ErrorCode::invalid_input;
    Assembly pin = alone(solids::cylinder({1.5, 0.5, 1.9}, {1.5, 0.5, 3}, 0.02));
    pin.parts[0].labels = {{0, "pin"}};
    check_refused(checked(Operation::subtract, {cube, orb, pin},
                          combined(Operation::subtract, {cube, orb}).parts[0]),
                  invalid,
                  "operand 1 and operand 3, 'pin', is wrong: it has material that should not be "
                  "there at (1.");
    check_refused(checked(Operation::unite, {cube, pin}, cube.parts[0]), invalid,
                  "material is missing");
    check_refused(checked(Operation::intersect, {cube, orb}, Part()), invalid,
                  "material is missing");
    check_refused(
        checked(Operation::unite, {cube, orb}, ok(flattened({{cube.parts[0], orb.parts[0]}}))),
        invalid, "overlaps itself");
    ok(checked(Operation::intersect, {orb, pin}, Part()));
}

TEST_CASE("a thread is cut through a rod's ends, on its seam or off it, and runs into a head") {
    const Assembly rod = alone(solids::cylinder({0, 0, 0}, {0, 0, 5}, 6));
    // Each turn takes the ring that the groove's section would make, by Pappus.
    const double grooved = 180 * pi - 2 * 2 * pi * (5 + 2.0 / 3) * (2.0 / 3);
    for (const double radians : {0.0, 1.0}) {
        const Assembly cutter = thread(5, 6.2, glm::rotate(glm::dmat4(1), radians, {0, 0, 1}));
        check_solid(combined(Operation::subtract, {rod, cutter}), grooved);
    }
    const Assembly head = alone(solids::cylinder({0, 0, 5}, {0, 0, 10}, 9));
    const Assembly bolt = combined(Operation::unite, {rod, thread(7, 5.8), head});
    check_solid(combined(Operation::subtract, {bolt, alone(solids::box({-9, -9, -9}, {9, 9, 0}))}),
                180 * pi + 2 * 2 * pi * (6 + 1.0 / 3) * (2.0 / 3) + 405 * pi);
}

TEST_CASE("solids that are tangent along a line or a circle are combined exactly") {
    const Assembly rod = alone(solids::cylinder({0, 0, 0}, {0, 0, 3}, 1));
    check_solid(combined(Operation::unite, {rod, orb}), 3 * pi + 2 * pi / 3);
    check_solid(combined(Operation::intersect, {rod, orb}), 2 * pi / 3);
    check_solid(combined(Operation::subtract, {rod, alone(solids::cone({0, 0, 0}, {0, 0, 3}, 1))}),
                2 * pi);
    const Assembly block = alone(solids::box({-2, -1, -2}, {2, 1, 0}));
    const Assembly roller = alone(solids::cylinder({-3, 0, 1}, {1, 0, 1}, 1));
    const Part both = combined(Operation::unite, {block, roller}).parts[0];
    CHECK(ok(judge(*both.patches, ok(tessellate(*both.patches, {.tolerance = 2e-4})))).volume ==
          near(16 + 4 * pi));
}

TEST_CASE("a void that touches the wall all round is still a void in STEP") {
    const Assembly can = alone(solids::cylinder({0, 0, -1}, {0, 0, 1}, 1));
    const Assembly model = through_step(combined(Operation::subtract, {can, orb}));
    const PatchSet& set = *model.parts.at(0).patches;
    CHECK(ok(judge(set, ok(tessellate(set, {.tolerance = 1e-4})))).volume == near(2 * pi / 3));
}

TEST_CASE("a thin crescent keeps its orientation however coarsely it is meshed") {
    const Assembly disc = alone(solids::cylinder({0, 0, 0}, {0, 0, 1}, 10));
    for (const double shift : {0.05, 0.2, 0.5}) {
        const Assembly bite =
            alone(solids::cylinder({-shift, 0, -1}, {-shift, 0, 2}, 10 + 0.9 * shift));
        const Assembly crescent = combined(Operation::subtract, {disc, bite});
        for (const double tolerance : {0.05, 0.2, 0.8}) {
            CHECK(volume_of(crescent, tolerance) > 0);
        }
    }
}

TEST_CASE("a bend leaves a pipe tangentially, and keeps its ball ends through STEP") {
    const Section bore{.curves = {ok(circle({}, {0, 0, 1}, 1))}};
    const Assembly bend =
        alone(sweep({&bore, 1}, ok(arc({3, 0, 0}, {0, 1, 0}, {}, 90)), {.solid = true}));
    check_solid(combined(Operation::unite, {bend, orb, alone(solids::sphere({3, 0, 3}, 1))}),
                1.5 * pi * pi + 4 * pi / 3);
    const Assembly pipe = alone(solids::cylinder({0, 0, -2}, {0, 0, 5}, 1));
    const double shared = volume_of(combined(Operation::intersect, {pipe, bend}));
    check_solid(combined(Operation::unite, {pipe, bend}), 7 * pi + 1.5 * pi * pi - shared);
}

TEST_CASE("a box rounded by rods and balls obeys Steiner's formula") {
    std::vector<Assembly> pieces;
    for (int axis = 0; axis < 3; ++axis) {
        glm::dvec3 along(0);
        along[axis] = 1;
        pieces.push_back(alone(solids::box(-1.0 - 0.5 * along, 1.0 + 0.5 * along)));
        for (int k = 0; k < 4; ++k) {
            glm::dvec3 middle(0);
            middle[(axis + 1) % 3] = k % 2 == 0 ? -1 : 1;
            middle[(axis + 2) % 3] = k / 2 == 0 ? -1 : 1;
            pieces.push_back(alone(solids::cylinder(middle - along, middle + along, 0.5)));
            for (int end = -1; end <= 1 && axis == 0; end += 2) {
                pieces.push_back(alone(solids::sphere(middle + 1.0 * end * along, 0.5)));
            }
        }
    }
    const Assembly rounded = combined(Operation::unite, pieces);
    check_solid(rounded, 8 + 12 + 1.5 * pi + pi / 6);
    CHECK(brep::trimmed_faces(*rounded.parts[0].patches).size() == 26);
}

TEST_CASE("many operands are combined, whether they all cross or none do") {
    constexpr int count = 17;
    std::vector<Assembly> boxes;
    std::vector plate{alone(solids::box({0, 0, 0}, {count, 3, 1}))};
    for (int i = 0; i < count; ++i) {
        boxes.push_back(alone(solids::box({-1, -1, 0}, {1, 1, 1}),
                              glm::rotate(glm::dmat4(1), pi / 2 * i / count, {0, 0, 1})));
        for (const double y : {0.5, 1.5, 2.5}) {
            plate.push_back(alone(solids::cylinder({i + 0.5, y, 0}, {i + 0.5, y, 1}, 0.25)));
        }
    }
    const double step = pi / (4 * count);
    check_solid(combined(Operation::unite, boxes),
                4 * count * std::sqrt(2) * std::sin(step) / std::cos(pi / 4 - step));
    check_solid(combined(Operation::subtract, plate), 3 * count * (1 - pi / 16));
}

TEST_CASE("what two solids share and what one has alone make up that one, in any pose") {
    Random random(181);
    const std::array shapes{cube, orb, alone(solids::cylinder({0, 0, -2}, {0, 0, 2}, 0.7)),
                            alone(solids::cone({0, 0, -1}, {0, 0, 2}, 1.2)),
                            alone(solids::torus({}, {0, 0, 1}, 0.8, 0.5))};
    for (std::size_t i = 0; i < shapes.size(); ++i) {
        CAPTURE(i);
        Assembly other = shapes[(i + 2) % shapes.size()];
        other.parts[0].placement =
            glm::rotate(glm::translate(glm::dmat4(1), 0.3 + random.point(0.2)),
                        random.between(0, 6), random.point(1));
        CHECK(volume_of(combined(Operation::intersect, {shapes[i], other})) +
                  volume_of(combined(Operation::subtract, {shapes[i], other})) ==
              near(volume_of(shapes[i])));
    }
}

TEST_CASE("an open operand and an empty result are refused") {
    const auto refused = [](Operation operation, const std::vector<Assembly>& operands,
                            const char* words) {
        check_refused(cad::combine(operation, operands), ErrorCode::invalid_input, words);
    };
    refused(Operation::unite, {cube, alone(set_of({flat_square()}))}, "operand 2 is not a closed");
    refused(Operation::subtract, {orb, orb}, "empty");
    refused(Operation::intersect, {cube, alone(solids::box({2, 0, 0}, {3, 2, 2}))}, "empty");
    refused(Operation::intersect, {cube}, "two operands");
}

}  // namespace patchloom::test
