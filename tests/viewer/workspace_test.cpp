#include <fstream>

#include "support/scratch_folder.hpp"
#include "support/shapes.hpp"
#include "viewer/controls.hpp"

namespace patchloom::test {
namespace {

using Asks = demo::Question::Kind;

constexpr const char* square = "1\n1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n";

void edit(demo::Document& document, std::size_t handle, const glm::dvec3& to) {
    document.drag(handle, to);
    document.finish_drag();
}

glm::dvec2 drawn_at(const demo::Orbit& orbit, const Box& bounds, const glm::dvec3& point) {
    const glm::dvec4 clip = glm::dmat4(orbit.camera(bounds, bounds.min).view_projection) *
                            glm::dvec4(point - bounds.min, 1);
    CHECK((clip.z > 0 && clip.z < clip.w));
    return (glm::dvec2(clip) / clip.w + 1.0) / 2.0 * orbit.size;
}

}  // namespace

TEST_CASE("picking, dragging and zooming agree with what is drawn, at any scale and place") {
    Random random(70);
    for (int trial = 0; trial < 24; ++trial) {
        const double scale = std::pow(10, random.between(-9, 9));
        const PatchSet set = set_of(moved(ball(), [&](glm::dvec3 p) { return scale * (p + 1e4); }));
        demo::Orbit orbit{{static_cast<demo::UpAxis>(trial % 3), random.between(-180, 180),
                           random.between(-90, 90)},
                          trial % 2 == 0,
                          {500, 700}};
        orbit.frame(set.points(), set.bounds());
        for (const glm::dvec3& point : set.points()) {
            const glm::dvec2 place = drawn_at(orbit, set.bounds(), point);
            CHECK(glm::distance(place, glm::dvec2(orbit.on_screen(point))) < 0.01);
            CHECK((place.x > 0 && place.x < 500 && place.y > 0 && place.y < 700));
        }
        const glm::dvec3 point = orbit.target + orbit.step_for({60, -35}, orbit.distance);
        const std::array both{orbit.target + orbit.step_for({62, -35}, orbit.distance), point};
        CHECK(orbit.pick(both, {310, 315}, 5).value_or(9) == 1);
        CHECK_FALSE(orbit.pick(both, {300, 315}, 5));
        orbit.zoom(3, {310, 315}, set.bounds());
        CHECK(glm::distance(drawn_at(orbit, set.bounds(), point), {310, 315}) < 0.01);
    }
}

TEST_CASE("a loft's loop stays closed when its seam is dragged, and is saved as a table") {
    const ScratchFolder folder;
    demo::Document document(
        {folder.write("a.csv", "1,1,0,0\n1,0,1,0\n1,-1,0,0\n1,1,0,0\n2,0,0,3\n"),
         true,
         {},
         {{.method = LoftMethod::quadratic}}});
    const std::size_t edges = document.set()->edges().size();
    edit(document, 0, {2, 0, 0});
    CHECK(document.handles()[3] == glm::dvec3(2, 0, 0));
    CHECK(document.set()->edges().size() == edges);
    CHECK(document.handles_off_the_net().size() == 1);
    document.save(folder / "b.csv");
    CHECK(ok(read_sections(folder / "b.csv"))[0].points[3] == glm::dvec3(2, 0, 0));
}

TEST_CASE("a loft follows a drag at once, and its method can be switched without an edit") {
    const ScratchFolder folder;
    demo::Workspace work(demo::Document(
        {folder.write("a.csv", "0,0,0\n1,0,0\n\n0,1,1\n1,1,1\n\n0,0,2\n1,0,2\n"), true}));
    CHECK(work.document.set()->patches()[0].degree_v == 3);
    work.loft_again({.method = LoftMethod::ruled});
    CHECK(work.document.set()->patches()[0].degree_v == 1);
    CHECK_FALSE(work.document.is_edited());
    work.document.drag(2, {0, 4, 1});
    CHECK(work.document.set()->bounds().max.y == 4);
    work.document.finish_drag();
    work.loft_again({.solid = true});
    CHECK(work.notice.kind == demo::Notice::Kind::error);
    CHECK(work.document.loft_options().method == LoftMethod::ruled);
}

TEST_CASE("weights survive an edit, and a drag that goes nowhere or is cancelled is no edit") {
    const ScratchFolder folder;
    ok(write_patches(folder / "a.obj", sphere()));
    demo::Workspace work(demo::Document({folder / "a.obj"}));
    work.orbit.size = {400, 400};
    work.settings.show_net = true;
    demo::Controls controls(work);
    const auto hold = [&] {
        controls.move(work.orbit.on_screen(work.document.handles()[0]));
        controls.press(demo::Button::left, false);
        CHECK(controls.is_dragging());
    };
    hold();
    controls.release();
    hold();
    controls.move({5, 5});
    controls.key(27, false, false);
    CHECK_FALSE(work.document.can_undo());
    hold();
    controls.move({5, 5});
    controls.release();
    CHECK(work.document.is_edited());
    CHECK(work.document.set()->is_rational());
    CHECK(ok(inspect(ok(tessellate(*work.document.set(), {.level = 4})))).closed());
}

TEST_CASE("no edit and no file is lost without a question") {
    const ScratchFolder folder;
    const auto path = folder.write("a.bpt", square);
    demo::Workspace work(demo::Document({path}));
    edit(work.document, 3, {1, 1, 5});

    work.open(folder.write("b.bpt", square));
    CHECK(work.question.value().kind == Asks::unsaved);
    work.accept();
    work.question.value().path = (folder / "missing" / "c.bpt").string();
    work.accept();
    CHECK_FALSE(work.question.value().fault.empty());
    work.question->path = path.string();
    work.accept();
    CHECK(work.question.value().kind == Asks::overwrite);
    CHECK(ok(read_patches(path)).bounds().max.z == 0);
    work.accept();
    CHECK(ok(read_patches(path)).bounds().max.z == 5);
    CHECK(work.document.path().filename() == "b.bpt");

    edit(work.document, 3, {1, 1, 7});
    work.open(folder.write("broken.bpt", "1\n1 1\n0 0"));
    work.discard_edits();
    CHECK(contains(work.notice.text, "broken.bpt:3"));
    CHECK(work.document.bounds().max.z == 7);

    std::ofstream(work.document.path(), std::ios::app) << "# Changed.\n";
    CHECK(work.check_disk());
    CHECK(work.question.value().kind == Asks::reload);
    work.accept();
    CHECK(work.document.bounds().max.z == 0);
    work.document.undo();
    CHECK(work.document.bounds().max.z == 7);
}

TEST_CASE("a file that it saved is saved again in silence, unless another program has changed it") {
    const ScratchFolder folder;
    demo::Workspace work(demo::Document({folder.write("a.bpt", square)}));
    work.save();
    work.accept();
    edit(work.document, 3, {1, 1, 5});
    work.save();
    CHECK_FALSE((work.question || work.check_disk() || work.document.is_edited()));
    CHECK(ok(read_patches(folder / "a-edited.bpt")).bounds().max.z == 5);
    std::ofstream(work.document.path(), std::ios::app) << "# Changed.\n";
    work.save();
    CHECK(work.question);
}

TEST_CASE(
    "dragging a scene's spline moves what hangs on it, and saving keeps the rest of the text") {
    const ScratchFolder folder;
    demo::Document lyre = demo::open_exhibit(
        *std::ranges::find(demo::gallery, std::string_view("Lyre"), &demo::Exhibit::name));
    const auto yoke_end = [&] { return lyre.curves()[1].at(0); };
    const glm::dvec3 before = yoke_end();
    edit(lyre, 0, lyre.handles()[0] + glm::dvec3(-0.5, 0, 0));
    CHECK(glm::distance(yoke_end(), before) > 0.05);
    lyre.save(folder / "lyre.json");
    CHECK(contains(folder.read("lyre.json"), R"({"point": [-2, 0, 4], "tangent": [2.5, 0, 1]})"));
    const auto colour_of = [](const Part& part) { return part.label_of(0).colour; };
    CHECK(std::ranges::equal(demo::Document({folder / "lyre.json"}).parts().parts,
                             lyre.parts().parts, {}, colour_of, colour_of));
    lyre.undo();
    CHECK(yoke_end() == before);
}

TEST_CASE("a cage's points and creases are dragged by their stencils, and saved with all else") {
    const ScratchFolder folder;
    demo::Document mug = demo::open_exhibit(
        *std::ranges::find(demo::gallery, std::string_view("Mug"), &demo::Exhibit::name));
    const CageFile before = ok(read_cage(mug.path()));
    const std::size_t count = before.cage.points.size();
    REQUIRE(mug.handles().size() == count + before.cage.creases.size());

    mug.drag(0, mug.handles()[0] + 0.125);
    const auto first_step = mug.set();
    edit(mug, 0, before.cage.points[0] + 0.25);
    CHECK(mug.points().size() == first_step->points().size());
    CHECK_FALSE(std::ranges::equal(mug.points(), first_step->points()));
    edit(mug, count, mug.handles()[count] + glm::dvec3(0, 0, 0.5));
    mug.save(folder / "mug.obj");

    const CageFile after = ok(read_cage(folder / "mug.obj"));
    std::vector<glm::dvec3> wanted = before.cage.points;
    wanted[0] += 0.25;
    wanted[before.cage.creases[0].from].z += 0.5;
    wanted[before.cage.creases[0].to].z += 0.5;
    CHECK(std::ranges::equal(after.cage.points, wanted, [](const auto& a, const auto& b) {
        return glm::distance(a, b) < 1e-14;
    }));
    CHECK(after.cage.face_points == before.cage.face_points);
    CHECK(std::ranges::equal(after.cage.creases, before.cage.creases, {}, &Crease::sharpness,
                             &Crease::sharpness));
    mug.undo();
    mug.undo();
    CHECK(mug.handles()[0] == before.cage.points[0]);
}

TEST_CASE("a loft keeps its patches while it is dragged, and is matched again afterwards") {
    demo::Document vase = demo::open_exhibit(
        *std::ranges::find(demo::gallery, std::string_view("Vase"), &demo::Exhibit::name));
    const glm::dvec3 start = vase.handles()[0];
    vase.drag(0, start + 0.01);
    const std::size_t points = vase.points().size();
    vase.drag(0, start + 0.3);
    CHECK(vase.points().size() == points);
    vase.finish_drag();
    CHECK(
        std::ranges::equal(vase.points(), ok(loft(vase.sections(), vase.loft_options())).points()));
}

TEST_CASE("a trimmed model says at once that it has nothing to save, and is not exported over") {
    const ScratchFolder folder;
    const std::filesystem::path file = folder.write(
        "a.obj",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nvp .1 .1\nvp .9 .1\nvp .5 .9\ncstype bspline\ndeg 1\n"
        "curv2 1 2 3 1\nparm u 0 0 1 2 3 3\nend\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\n"
        "parm u 0 0 1 1\nparm v 0 0 1 1\nhole 0 3 1\nend\n");
    demo::Workspace work(demo::Document({file}));
    work.save();
    CHECK_FALSE(work.question);
    CHECK(contains(work.notice.text, "no edits to save"));

    const std::string before = folder.read("a.obj");
    work.question = {Asks::overwrite, demo::FileJob::export_mesh, file.string()};
    work.accept();
    CHECK(contains(work.question.value_or(demo::Question()).fault, "would replace an input"));
    CHECK(folder.read("a.obj") == before);
}

}  // namespace patchloom::test
