#include <regex>

#include <glm/ext/matrix_transform.hpp>

#include "cad/solids.hpp"
#include "io/saved_forms.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {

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
