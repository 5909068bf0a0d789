#include "io/saved_forms.hpp"
#include "support/curves.hpp"
#include "support/lowered_limit.hpp"
#include "support/scratch_folder.hpp"

namespace patchloom::test {
namespace {

const std::string prism = R"({
  "version": 1,  // A comment.
  "curves": {"base": {"type": "polyline", "points": [[0, 0], [2.50, 0], [0, -2e0, 0]], "closed": true}},
  "shapes": {
    "prism": {"type": "extrude", "profile": "base", "vector": [0, 0, 2], "solid": true}
  }
}
)";

Result<Assembly> scene_from(const std::string& text) {
    const ScratchFolder folder;
    return read_model(folder.write("scene.json", text));
}

std::string with_shapes(const std::string& shapes) {
    return replaced(prism, "\"shapes\": {\n", "\"shapes\": {" + shapes + ",\n");
}

MeshReport report_on(const Assembly& assembly) {
    const MeshReport apart =
        ok(inspect(ok(merged(ok(tessellate_parts(assembly, {.tolerance = 0.001}, tessellate))))));
    const Part whole = ok(flattened(assembly));
    const MeshReport report =
        check_mesh(*whole.patches, ok(tessellate(*whole.patches, {.tolerance = 0.001})));
    CHECK(apart.volume == doctest::Approx(report.volume).epsilon(0.002));
    CHECK(apart.triangles_against_normals + apart.misoriented_edges == 0);
    return report;
}

}  // namespace

TEST_CASE("a scene is the same however it was saved") {
    auto forms = saved_forms(prism);
    forms.erase("a Latin-1 title");
    forms.erase("a comment");
    forms["capitals"] = replaced(replaced(prism, "\"type\"", "\"Type\""), "extrude", "EXTRUDE");
    forms["curly quotes"] = replaced(prism, "\"solid\"", "\xE2\x80\x9Csolid\xE2\x80\x9D");
    for (const auto& form : forms) {
        INFO(form.first);
        CHECK(report_on(ok(scene_from(form.second))).volume == doctest::Approx(5));
    }
}

TEST_CASE("a scene's faults come with their line, and the nearest word") {
    const auto refused = [](const char* from, const char* to, const char* words, std::size_t line) {
        check_refused(scene_from(replaced(prism, from, to)), ErrorCode::invalid_input, words, line);
    };
    refused("\"vector\"", "\"vectr\"",
            "shape 'prism': there is no key 'vectr' here; did you mean 'vector'?", 5);
    refused("\"profile\": \"base\"", "\"profile\": \"bass\"",
            "no curve 'bass'; did you mean 'base'?", 5);
    refused("polyline", "polygon",
            "curve 'base': there is no type 'polygon'; did you mean 'polyline'?", 3);
    refused("\"type\": \"ex", "\"typ\": \"ex", "did you mean 'type'?", 5);
    refused("\"version\": 1", "\"version\": 2, \"new\": 0", "version 2", 2);
    refused("2.50", "2,50, 1", "must be [x, y, z]", 3);
    refused("\"solid\": true}", "\"solid\": true, \"Solid\": false}", "given twice", 5);
    refused("\"solid\": true}", "\"solid\": true},", "not JSON", 6);
    check_refused(scene_from(with_shapes(
                      R"("a": {"type": "group", "of": "b"}, "b": {"type": "group", "of": "a"})")),
                  ErrorCode::invalid_input, "cycle: shape 'a', shape 'b', shape 'a'", 4);
    check_refused(scene_from(with_shapes(R"("a": {"type": "import", "file": "./scene.json"})")),
                  ErrorCode::invalid_input, "cycle: scene.json, scene.json", 4);
    check_refused(scene_from(std::string(200, '[')), ErrorCode::limit_exceeded, "nested", 1);
    check_refused(scene_from(with_shapes(
                      R"("a": {"type": "instance", "of": "prism", "step": {}, "count": 3e9})")),
                  ErrorCode::limit_exceeded, "parts", 4);
}

TEST_CASE("limits hold for all of a scene together, so copies of copies are refused") {
    const auto check_past = [](limits::Kind kind, std::uint64_t most, const std::string& shape,
                               const char* message) {
        const LoweredLimit lowered(kind, most);
        std::string shapes = R"("0": )" + shape;
        ok(scene_from(with_shapes(shapes)));
        for (int i = 1; i < 9; ++i) {
            shapes += ", \"" + std::to_string(i) + "\": " + shape;
        }
        check_refused(scene_from(with_shapes(shapes)), ErrorCode::limit_exceeded, message, 4);
    };
    check_past(
        limits::Kind::curve_spans, 40,
        R"({"type": "extrude", "vector": [0, 0, 1], "profile": {"type": "chain", "of": ["base", "base", "base"]}})",
        "spans together; the limit is 40");
    check_past(limits::Kind::patches, 40, R"({"type": "sphere", "radius": 1})", "48 patches");
    check_past(
        limits::Kind::parts, 10,
        R"({"type": "instance", "of": {"type": "sphere", "radius": 1}, "step": {}, "count": 8})",
        "parts together");

    const LoweredLimit lowered(limits::Kind::parts, 10);
    check_refused(scene_from(with_shapes(
                      '"' + std::string(1000, 'a') +
                      R"(": {"type": "instance", "of": "prism", "step": {}, "count": 8})")),
                  ErrorCode::limit_exceeded, "the names of the scene's parts", 4);
}

TEST_CASE("instances share their patches, and face outward when mirrored or stretched") {
    const Assembly row = ok(scene_from(
        with_shapes(R"("row": {"type": "instance", "of": "prism", "colour": "#f80", "at": [
        {}, {"mirror": [1, 0, 0], "translate": [-1, 0, 0]}, {"scale": [1, -2, 1], "translate": [9, 0, 0]}]})")));
    REQUIRE(row.parts.size() == 3);
    CHECK(row.parts[0].patches == row.parts[1].patches);
    CHECK(row.parts[1].label_of(0).name == "row/prism 2");
    CHECK(row.parts[1].label_of(0).colour->g == doctest::Approx(8.0 / 15));
    CHECK(report_on(row).volume == doctest::Approx(20));
}

TEST_CASE("open shapes are joined where they meet, be one fitted and one exact") {
    const Assembly joined = ok(scene_from(R"({"version": 1,
        "curves": {"bow": {"type": "arc", "start": [1, 0], "angle": 150}},
        "shapes": {"wall": {"type": "extrude", "profile": "bow", "vector": [0, 0, 1]},
                   "floor": {"type": "coons", "boundary": ["bow", {"type": "polyline", "points": [[0, -1], [1, 0]]},
                                                           {"type": "polyline", "points": [[0, -1], [-0.8660254, 0.5]]}]}}})"));
    REQUIRE(joined.parts.size() == 1);
    const PatchSet& set = *joined.parts[0].patches;
    for (const Edge& edge : set.edges()) {
        const glm::dvec3 middle =
            (set.points()[set.curve(edge).front()] + set.points()[set.curve(edge).back()]) / 2.0;
        CHECK((edge.uses == 2 || edge.collapsed || middle.z > 0 || middle.y < 0));
    }
    CHECK(joined.parts[0].label_of(set.patches().back().domain.face).name == "floor");
    report_on(joined);
}

TEST_CASE(
    "an edit changes only its own numbers, and paths follow a scene that is saved elsewhere") {
    const ScratchFolder folder;
    const Scene scene = ok(Scene::read(folder.write("a.json", prism)));
    REQUIRE(scene.handles().size() == 3);
    ok(ok(scene.with_handle_at(2, {0, -3.25, 0})).write(folder / "b.json"));
    CHECK(folder.read("b.json") == replaced(prism, "-2e0", "-3.25"));

    const Scene user = ok(Scene::read(folder.write(
        "c.json",
        with_shapes(
            R"("other": {"type": "import", "file": "b.json", "transform": {"translate": [0, 0, 3]}})"))));
    std::filesystem::create_directory(folder / "deeper");
    ok(user.write(folder / "deeper/c.json"));
    CHECK(contains(folder.read("deeper/c.json"), R"("file": "../b.json", )"));
    CHECK(report_on(ok(read_model(folder / "deeper/c.json"))).volume == doctest::Approx(5 + 8.125));
}

}  // namespace patchloom::test
