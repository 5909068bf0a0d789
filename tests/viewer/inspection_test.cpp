#include <fstream>

#include "support/checks.hpp"
#include "support/scratch_folder.hpp"
#include "viewer/controls.hpp"

namespace patchloom::test {
namespace {

/// A viewer with one of the sample CAD files open, seen from the front in parallel.
struct Desk {
    explicit Desk(const std::string& sample) {
        work.orbit = {{demo::UpAxis::z, 0, 0}, true, {600, 600}};
        work.open(PATCHLOOM_FUZZ_FOLDER "/seeds/" + sample);
        while (work.opening() != nullptr) {
            work.follow_opening();
        }
    }

    void click(const glm::dvec3& point) {
        controls.move(work.orbit.on_screen(point));
        controls.press(demo::Button::left, false);
        controls.release();
    }

    void keys(std::string_view pressed) {
        std::ranges::for_each(pressed, [&](char key) { controls.key(key, false, false); });
    }

    [[nodiscard]] std::string says(const std::string& name) const {
        return work.inspection.readout().value_of(name);
    }

    [[nodiscard]] std::ptrdiff_t count(bool demo::PartState::*state) const {
        return std::ranges::count(work.inspection.states(), true, state);
    }

    demo::Workspace work{demo::open_exhibit(demo::gallery.front())};
    demo::Controls controls{work};
};

demo::Document edited_square(const ScratchFolder& folder) {
    demo::Document document({folder.write("a.bpt", "1\n1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n")});
    document.drag(3, {1, 1, 5});
    document.finish_drag();
    return document;
}

}  // namespace

TEST_CASE("a click selects a face and then its part, and says what they are") {
    Desk desk("step-rod");
    CHECK(desk.work.settings.look.edges);
    desk.click({0.3, -1, 1});
    CHECK(desk.says("Face") == "Cylinder");
    CHECK(desk.says("Radius") == "1 mm");
    CHECK(desk.says("Face area") == "12.5664 mm²");
    CHECK(desk.says("Volume") == "6.28319 mm³");
    desk.click({0.3, -1, 1});
    CHECK(desk.says("Face").empty());
    CHECK(desk.count(&demo::PartState::is_selected) == 1);
    desk.click({1.15, 0, 1});
    CHECK(desk.work.inspection.readout().rows.empty());

    // The cap is the part's, and is no face.
    desk.keys("s");
    desk.click({0.3, 0, 1});
    CHECK_FALSE(desk.work.inspection.face());
    CHECK(desk.says("Faces") == "3");
}

TEST_CASE("clicks measure between edges, faces and points") {
    Desk desk("step-rod");
    desk.work.orbit.viewpoint.elevation = 30;
    desk.keys("fd");
    desk.click({0, -1, 2});
    desk.click({0, -1, 0});
    CHECK(desk.says("Edge") == "Circle");
    CHECK(desk.says("Distance") == "2 mm");
    desk.click({0, 0, 2});
    desk.click({0, -1, 1});
    CHECK(desk.says("Angle") == "90°");
    desk.keys("d");
    desk.click({0.3, 0.4, 2});
    desk.click({0, 0, 2});
    CHECK(std::stod(desk.says("Distance")) == doctest::Approx(0.5).epsilon(1e-4));
}

TEST_CASE("the tree lists an assembly, and its parts are searched, hidden, isolated and exploded") {
    Desk desk("step-assembly");
    demo::Inspection& inspection = desk.work.inspection;
    demo::AssemblyTree& tree = inspection.tree();
    const std::uint32_t cube = tree.node_of(0);
    CHECK(tree.nodes()[cube].name == "Würfel (6')");
    CHECK(tree.nodes()[cube - 1].name == "pair");
    tree.search("RFEL");
    CHECK(tree.rows().size() == tree.nodes().size());
    tree.search("pai");
    CHECK(tree.rows().size() == tree.nodes().size() - 4);

    inspection.select_node(cube - 1);
    CHECK(desk.says("Parts") == "2");
    CHECK(desk.says("Volume") == "32774.1 mm³");
    desk.keys("i");
    CHECK(desk.count(&demo::PartState::is_hidden) == 2);
    desk.click({12, 0, 12});
    desk.keys("h");
    desk.click({12, 0, 12});
    CHECK_FALSE(inspection.node());
    desk.click({60, 0, 12});
    desk.keys("x");
    CHECK(desk.count(&demo::PartState::is_transparent) == 1);

    const double size = inspection.bounds().diagonal();
    desk.keys("ub");
    CHECK(desk.count(&demo::PartState::is_hidden) == 0);
    CHECK(inspection.bounds().diagonal() > 1.5 * size);
    desk.click(inspection.placed().parts[1].placement * glm::dvec4(12, 12, 12, 1));
    CHECK(inspection.face().value().part == 1);
}

TEST_CASE("a CAD file that is cancelled or broken leaves the model that was open") {
    const ScratchFolder folder;
    demo::Workspace work(edited_square(folder));
    { const demo::Opening dropped({PATCHLOOM_FUZZ_FOLDER "/seeds/step-assembly"}); }
    work.open(folder.write("cut.step",
                           "ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n#1=CARTESIAN_POINT('',("));
    work.discard_edits();
    while (work.opening() != nullptr) {
        work.attempt([&] { work.follow_opening(); });
    }
    CHECK(contains(work.notice.text, "cut.step:5"));
    CHECK(work.document.bounds().max.z == 5);
}

TEST_CASE(
    "saving over a change on disk says so and keeps it, even if its date and size are the same") {
    const ScratchFolder folder;
    demo::Workspace work(edited_square(folder));
    work.document.save(folder / "a.bpt");
    const auto date = std::filesystem::last_write_time(folder / "a.bpt");
    std::string theirs = folder.read("a.bpt");
    theirs[theirs.find('5')] = '7';
    std::filesystem::last_write_time(folder.write("a.bpt", theirs), date);

    work.save();
    work.question.value().path = (folder / "a.bpt").string();
    work.accept();
    CHECK(work.question.value().kind == demo::Question::Kind::overwrite_changed);
    work.accept();
    CHECK(folder.read("a-on-disk.bpt") == theirs);
    CHECK(ok(read_patches(folder / "a.bpt")).bounds().max.z == 5);
}

TEST_CASE("when the device fails the edits are offered for saving, or else rescued") {
    const ScratchFolder folder;
    demo::Workspace work(edited_square(folder));
    work.offer_to_save("lost");
    work.accept();
    work.cancel();
    CHECK(work.question.value().kind == demo::Question::Kind::device_failed);
    work.accept();
    work.accept();
    CHECK(work.done);
    CHECK(ok(read_patches(folder / "a-edited.bpt")).bounds().max.z == 5);
    CHECK(demo::Workspace(edited_square(folder)).rescue_edits() == folder / "a-rescued.bpt");
    CHECK(demo::Workspace(edited_square(folder)).rescue_edits() == folder / "a-rescued2.bpt");
}

}  // namespace patchloom::test
