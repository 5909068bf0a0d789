#include <algorithm>

#include "io/saved_forms.hpp"
#include "support/scratch_folder.hpp"
#include "support/shapes.hpp"

namespace patchloom::test {
namespace {

Result<PatchSet> read(const std::string& name, const std::string& text) {
    const ScratchFolder folder;
    return read_patches(folder.write(name, text));
}

glm::dvec3 point_number(int k) {
    return {k % 4 + 0.5, -(k / 4), k % 3 * 0.25};
}

std::string point_lines(const std::string& between, int per_line = 1) {
    std::string text;
    for (int k = 0; k < 16; ++k) {
        const glm::dvec3 p = point_number(k);
        for (int axis = 0; axis < 3; ++axis) {
            text += std::to_string(p[axis]);
            text += axis == 2 && (k + 1) % per_line == 0 ? "\n" : between;
        }
    }
    return text;
}

const std::string bpt = "1\n3 3\n" + point_lines(" ");
const std::string bez = "1\n" + point_lines("  ", 4);
const std::string newell = "1\n1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16\n16\n" + point_lines(",");

void check_reads(const std::string& name, const std::string& text) {
    const PatchSet set = ok(read(name, text));
    const auto net = set.net(set.patches().back());
    REQUIRE(net.size() == 16);
    int k = 0;
    CHECK(std::all_of(net.begin(), net.end(), [&](std::uint32_t index) {
        return set.points()[index] == point_number(k++);
    }));
}

}  // namespace

TEST_CASE("each patch format reads the same however it was saved") {
    for (const auto& [name, text] : std::map<std::string, std::string>{
             {"a.bpt", bpt}, {"A.BEZ", bez}, {"a", newell}, {"bpt.txt", bpt}}) {
        check_reads(name, text);
        for (const auto& form : saved_forms(text)) {
            INFO(form.first);
            check_reads(name, form.second);
        }
    }
}

TEST_CASE("separators and number styles") {
    check_reads("a.bpt", replaced(bpt, " ", "\t"));
    check_reads("a.bpt", replaced(bpt, " ", ", "));
    check_reads("a.bpt", replaced(bpt, ".", ","));
    check_reads("a", replaced(replaced(newell, ",", ";"), ".", ","));
    check_reads("a.bpt", replaced(replaced(bpt, "0.250000", "+2.5D-01"), "0.500000", ".5"));
}

TEST_CASE("a header gives the slow direction's degree first") {
    const PatchSet set = ok(read("a.bpt", "1\n1 2\n0 0 0\n1 0 1\n2 0 0\n0 1 0\n1 1 1\n2 1 0\n"));
    CHECK(set.patches()[0].degree_u == 2);
    CHECK(reference::evaluate(set, set.patches()[0], {0.5, 0.5}).normal == glm::dvec3(0, 0, 1));
}

TEST_CASE("headers may give orders; a lone such patch is read with a warning") {
    const std::string patch = "4 4\n" + point_lines("\t", 4);
    check_reads("a.bpt", "2\n" + patch + patch);
    CHECK(read("a.bpt", "2\n" + patch + patch).warnings().empty());
    CHECK(read("a.bpt", "1\n" + patch).warnings().size() == 1);
}

TEST_CASE("a broken file is refused with its line and the cause") {
    constexpr ErrorCode invalid = ErrorCode::invalid_input;
    check_refused(read("a.bpt", ""), invalid, "found no patches");
    check_refused(read("a.bpt", "1\n3 3\n0 0 0\n1 0 0\n"), invalid, "has 2 of its 16 points", 4);
    check_refused(read("a.bpt", "1\n1 1\n0 0 0\n1 nan 0\n"), invalid, "not a finite number", 4);
    check_refused(read("a.bpt", "1\n1 1\n0 0 0\n1 O 0\n"), invalid, "'O' is not a number", 4);
    check_refused(read("a.bpt", "1\n1 1\n0 0 0\n1 0\n0 1 0\n"), invalid, "needs x, y and z", 4);
    check_refused(read("a.bpt", "1\n1 1\n0.5 0 0\n1,000 0 0\n"), invalid, "decimal marks", 4);
    check_refused(read("a.bpt", bpt + "3 3\n"), invalid, "more follows", 19);
    check_refused(read("a.bez", "32" + bez.substr(1)), invalid, "is 32, but it ends after 1", 5);
    check_refused(read("a", replaced(newell, ",16\n", ",17\n")), invalid, "no point 17", 2);
    check_refused(read("a.bpt", std::string("\x89PNG\n\0\1\2rest of a picture", 25)), invalid,
                  "not a text file", 2);
    check_refused(read("a.bpt", "4000000000\n3 3\n"), ErrorCode::limit_exceeded, "the limit", 1);
    check_refused(read("a.bpt", "1\n300 3\n"), ErrorCode::limit_exceeded, "degree is 300", 2);
    std::string just_over = "1\n26 26\n";
    for (int i = 0; i < 27 * 27; ++i) {
        just_over += std::to_string(i % 27) + " " + std::to_string(i / 27) + " 0\n";
    }
    check_refused(read("a.bpt", just_over), ErrorCode::limit_exceeded, "degree is 26", 2);

    const auto missing = read_patches("no such file.bpt");
    check_refused(missing, ErrorCode::io_failure, "cannot read it");
    CHECK(missing.error().file == "no such file.bpt");
}

TEST_CASE("a file cut short at any line is never taken for whole") {
    for (const std::string& text : {bpt, bez, newell}) {
        for (std::size_t end = text.find('\n'); end + 1 < text.size();
             end = text.find('\n', end + 1)) {
            CHECK_FALSE(static_cast<bool>(read("a", text.substr(0, end + 1))));
        }
    }
}

TEST_CASE("sides that differ in pace, and T-junctions that no cuts can line up, are sewn") {
    // A cube whose top runs round its rim unevenly.
    Random random(181);
    Patches paced =
        moved({flat_square()}, [](glm::dvec3 p) { return glm::dvec3(p.x * p.x, p.y, 1); });
    paced.push_back(reversed(flat_square()));
    const std::array<glm::dvec2, 5> corner{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
    for (std::size_t i = 0; i < 4; ++i) {
        paced.push_back(patch_from(1, 1, [&](double u, double v) {
            return glm::dvec3(glm::mix(corner[i], corner[i + 1], u), v);
        }));
    }
    // Four walls, the last of which ends a little higher than the first starts.
    Patches spiral(paced.begin() + 2, paced.end());
    spiral[3].points[1].z = 1e-4 * std::sqrt(2);
    spiral[3].points[3].z = 1 + 1e-4 * std::sqrt(2);

    const ScratchFolder folder;
    for (const char* name : {"model.bpt", "model.obj"}) {
        const auto report_of = [&](const Result<PatchSet>& set) {
            return ok(inspect(ok(tessellate(ok(set), {.tolerance = 1e-3}))));
        };
        ok(write_patches(folder / name, set_of(posed(paced, random))));
        CHECK_FALSE(report_of(read_patches(folder / name)).closed());
        const MeshReport cube = report_of(*ok(read_model(folder / name)).parts[0].patches);
        CHECK(cube.closed());
        CHECK(cube.volume == doctest::Approx(1));

        ok(write_patches(folder / name, ok(PatchSet::create(spiral, {.distance = 0}))));
        CHECK(read_patches(folder / name, {.distance = 1e-7}).warnings().size() == 1);
        const Result<Assembly> tube = read_model(folder / name, {.distance = 1e-7});
        CHECK(tube.warnings().empty());
        CHECK(ok(count_edges(*ok(tube).parts[0].patches)).shared == 4);
    }
}

}  // namespace patchloom::test
