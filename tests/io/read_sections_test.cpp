#include "io/saved_forms.hpp"
#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace patchloom::test {
namespace {

Result<std::vector<Section>> read(const std::string& text) {
    const ScratchFolder folder;
    return read_sections(folder.write("table.csv", text));
}

const std::string rows = "1,0,0,0.5\n1,1.25,0,-2\n2,0,3,0\n2,1,3,1e2\n";
const std::string table = "section,x,y,z\n" + rows;

void check_reads(const std::string& text) {
    INFO(text);
    const std::vector<Section> sections = ok(read(text));
    REQUIRE(sections.size() == 2);
    CHECK((sections[0].points == std::vector<glm::dvec3>{{0, 0, 0.5}, {1.25, 0, -2}}));
    CHECK((sections[1].points == std::vector<glm::dvec3>{{0, 3, 0}, {1, 3, 100}}));
}

}  // namespace

TEST_CASE("a table reads the same however it was saved") {
    check_reads(table);
    for (const auto& form : saved_forms(table)) {
        check_reads(form.second);
    }
    for (const char* separator : {";", "\t", " ", " | ", ", "}) {
        check_reads(replaced(table, ",", separator));
    }
    check_reads(replaced(replaced(table, ",", ";"), ".", ","));
    check_reads(replaced(table, "1.25,0,-2", "\"1.25\",\"0\",\"-2\""));
    check_reads(replaced(table, "\n", ",,\n,,,,,\n"));
}

TEST_CASE("columns are found by name, or by place without a header") {
    check_reads("SECTION,X (mm),Y (mm),Z (mm)\n" + rows);
    check_reads("section,x,y,z\n,mm,mm,mm\n" + rows);
    check_reads(rows);
    check_reads("z,note,x,y,Station\n0.5,keel,0,0,aft\n-2,,1.25,0,AFT\n0,,0,3,fore\n100,,1,3,\n");
    check_reads("0 0 0.5\n1.25 0 -2\n\n0 3 0\n1 3 100\n");
}

TEST_CASE("a guess comes with a warning") {
    const std::string interleaved = "section,x,y,z\n1,0,0,0.5\n2,0,3,0\n1,1.25,0,-2\n2,1,3,1e2\n";
    for (const std::string& text : {interleaved, "frame,x,y,z\n" + rows}) {
        check_reads(text);
        CHECK(read(text).warnings().size() == 1);
    }
    CHECK(read(table).warnings().empty());
}

TEST_CASE("a broken or ambiguous table is refused with its line and the cause") {
    constexpr ErrorCode invalid = ErrorCode::invalid_input;
    check_refused(read("section,x,y,z\n"), invalid, "found no points");
    check_refused(read("section,x,y\n1,0,0\n"), invalid, "no z column", 1);
    check_refused(read("section,x,y,z,x\n1,0,0,0,0\n"), invalid, "more than one column", 1);
    check_refused(read("section,x (mm),y (in),z\n" + rows), invalid, "different units", 1);
    check_refused(read(table + "3,1,2\n"), invalid, "no z", 6);
    check_refused(read(table + "3,1,5,2,0\n"), invalid, "decimal comma", 6);
    check_refused(read(table + "3,1,#DIV/0!,2\n"), invalid, "not a number", 6);
    check_refused(read(table + "3,1,inf,2\n"), invalid, "not a finite number", 6);
    check_refused(read("1,2,3,4,5\n"), invalid, "add a header", 1);
}

TEST_CASE("a loop column gives holes, which are written back exactly") {
    const std::vector<Section> sections =
        ok(read("section,loop,x,y,z\n1,out,0,0,0\n1,out,9,0,0\n1,in,0.1,1,0\n"));
    const ScratchFolder folder;
    ok(write_sections(folder / "a.csv", sections));
    const Section again = ok(read_sections(folder / "a.csv")).at(0);
    CHECK(again.points.size() == 2);
    CHECK((again.holes == std::vector<std::vector<glm::dvec3>>{{{0.1, 1, 0}}}));
}

TEST_CASE("files of one section each are taken in the order of their numbers, and in one unit") {
    const ScratchFolder folder;
    std::vector files{folder.write("rib1.xyz", "0 0 1\n1 0 1\n"),
                      folder.write("rib10.xyz", "0 0 10\n"),
                      folder.write("rib2.xyz", "x (mm),y (mm),z (mm)\n0,0,2\n")};
    const std::vector<Section> sections = ok(read_section_files(files));
    CHECK(sections.at(1).name == "rib2");
    CHECK(sections.at(2).points[0].z == 10);
    files.push_back(folder.write("rib3.xyz", "x (in),y (in),z (in)\n0,0,3\n"));
    check_refused(read_section_files(files), ErrorCode::invalid_input, "unit differs", 1);
}

}  // namespace patchloom::test
