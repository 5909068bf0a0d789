#include <numbers>
#include <regex>

#include <glm/ext/matrix_transform.hpp>

#include "cad/boolean/check.hpp"
#include "core/failure.hpp"
#include "io/saved_forms.hpp"
#include "support/scratch_folder.hpp"
#include "support/sections.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

constexpr double pi = std::numbers::pi;
using cad::Operation;

Assembly alone(const Result<PatchSet>& set, const glm::dmat4& placement = glm::dmat4(1)) {
    return {{{std::make_shared<const PatchSet>(ok(set)), placement}}};
}

Assembly combined(Operation operation, const std::vector<Assembly>& operands) {
    return {{ok(cad::combine(operation, operands))}};
}

double volume_of(const Assembly& model, double tolerance = 2e-4) {
    const MeshReport report = ok(inspect(
        ok(merged(ok(tessellate_parts(model, {.tolerance = tolerance}, cpu::tessellate))))));
    CHECK(report.closed());
    CHECK(report.zero_area_triangles + report.bad_vertices + report.non_manifold_edges == 0);
    return report.volume;
}

auto near(double value) {
    return doctest::Approx(value).epsilon(1e-3).scale(0);
}

Result<Assembly> from_step(const std::string& text) {
    const ScratchFolder folder;
    return read_model(folder.write("é part.STP", text));
}

Assembly through_step(const Assembly& model) {
    return ok(from_step(ok(cad::step_text(model))));
}

const Assembly cube = alone(solids::box({0, 0, 0}, {2, 2, 2}));
const Assembly orb = alone(solids::sphere({0, 0, 0}, 1));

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

TEST_CASE("a rod that only touches a block is never united wrongly") {
    const Result<Part> both = cad::combine(
        Operation::unite, std::vector{alone(solids::box({-8, -4, -6}, {8, 4, 0})),
                                      alone(solids::cylinder({-12, 0, 4}, {4, 0, 4}, 4))});
    if (both) {
        CHECK(ok(judge(*both->patches, ok(tessellate(*both->patches)))).volume ==
              doctest::Approx(768 + 256 * pi).epsilon(0.01));
    } else {
        CHECK(contains(both.error().message, "operand 1 and operand 2"));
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

TEST_CASE("solids and sheets come back from STEP as they went") {
    Random random(73);
    for (const Assembly& model :
         {cube, orb, alone(torus(6, 5)), alone(set_of(pillow(3, random))), alone(set_of(ball())),
          alone(trimmed_patches(bored_block())), combined(Operation::subtract, {cube, orb})}) {
        CHECK(volume_of(through_step(model)) == near(volume_of(model)));
    }
    const Assembly sheet = through_step(alone(set_of({flat_square()})));
    CHECK(ok(inspect(ok(cpu::tessellate(*sheet.parts.at(0).patches)))).area == near(1));
}

TEST_CASE("STEP keeps names as text, colours, instances and the unit") {
    const std::string name = "it's é #1=X();";
    Assembly model{{}, 0.0254};
    for (const double x : {0, 5, 10}) {
        model.parts.push_back({cube.parts[0].patches,
                               glm::translate(glm::dmat4(1), {x, 0, 0}),
                               {{0, name, glm::vec4(1, 0.5, 0, 1)}}});
    }
    const Assembly back = through_step(model);
    REQUIRE(back.parts.size() == 3);
    CHECK(back.metres_per_unit == 0.001);
    CHECK(back.parts[0].patches == back.parts[2].patches);
    CHECK(back.parts[2].placement[3].x == near(254));
    CHECK(back.parts[2].label_of(0).name.ends_with(name));
    CHECK(back.parts[2].label_of(0).colour.value_or(glm::vec4(0)).g == near(0.5));
    CHECK(volume_of(back, 0.01) == near(24 * std::pow(25.4, 3)));
}

TEST_CASE("a STEP file is the same however it was saved") {
    auto forms = saved_forms(ok(cad::step_text(cube)));
    forms.erase("a Latin-1 title");
    forms.erase("a comment");
    forms.erase("typographic minus signs");
    for (const auto& form : forms) {
        INFO(form.first);
        CHECK(volume_of(ok(from_step(form.second))) == near(8));
    }
}

TEST_CASE("a broken STEP file is refused, and a broken face is named") {
    const std::string text = ok(cad::step_text(cube));
    check_refused(from_step("solid cube\n"), ErrorCode::invalid_input, "not a STEP file", 1);
    const std::string start = text.substr(0, text.find("CARTESIAN_POINT", text.size() / 2));
    const auto line = static_cast<std::size_t>(std::ranges::count(start, '\n')) + 1;
    check_refused(from_step(start), ErrorCode::invalid_input, "cut short", line);
    check_refused(from_step(start + "?" + text.substr(start.size())), ErrorCode::invalid_input,
                  "syntax", line);

    std::smatch face;
    REQUIRE(
        std::regex_search(text, face, std::regex(R"((#\d+) = ADVANCED_FACE\('',\(#\d+\),(#\d+))")));
    const Assembly model = ok(from_step(replaced(text, face.str(2) + " = ", "#99999 = ")));
    REQUIRE(model.lost_faces.size() == 1);
    CHECK(contains(model.lost_faces[0], face.str(1)));
}

}  // namespace patchloom::test
