#include <regex>

#include "support/checks.hpp"
#include "support/lowered_limit.hpp"
#include "support/scratch_folder.hpp"

namespace patchloom::test {
namespace {

std::string cad_seed(const std::string& name) {
    std::ostringstream bytes;
    bytes << std::ifstream(PATCHLOOM_FUZZ_FOLDER "/seeds/" + name, std::ios::binary).rdbuf();
    return bytes.str();
}

Result<Assembly> read_natively(const std::string& text, const std::atomic<bool>* cancel = nullptr) {
    static const ScratchFolder folder;
    return cad::read_with(folder.write("model", text),
                          {.reader = CadReader::native, .cancel = cancel});
}

double area_of_parts(const Assembly& model) {
    return ok(judge(ok(tessellate_parts(model, {.level = 2}, tessellate)))).area;
}

bool names_entity_and_line(const std::string& message) {
    return contains(message, "#") && contains(message, "line ");
}

}  // namespace

TEST_CASE("any one reference in a STEP file that dangles is reported with its entity and line") {
    for (const char* name : {"step-assembly", "step-offset", "step-mapped"}) {
        const std::string text = cad_seed(name);
        const double area = area_of_parts(ok(read_natively(text)));
        for (std::size_t at = text.find('#'); at != std::string::npos;
             at = text.find('#', at + 1)) {
            if (text[at - 1] == '\n') {
                continue;
            }
            CAPTURE(name);
            CAPTURE(text.substr(at - 20, 30));
            const Result<Assembly> model = read_natively(std::string(text).insert(at + 1, "999"));
            CHECK(names_entity_and_line(model ? model.warnings().at(0) : model.error().message));
            // Whatever is missing from the model is among its losses.
            if (model && model->lost_faces.empty()) {
                CHECK(area_of_parts(*model) == doctest::Approx(area));
            }
        }
    }
}

TEST_CASE("a CAD file that is cut short anywhere is refused with a line") {
    for (const char* name : {"step-offset", "iges-solid"}) {
        const std::string text = cad_seed(name);
        for (std::size_t length = 90; length + 81 < text.size(); length += 53) {
            CAPTURE(name);
            CAPTURE(length);
            const Result<Assembly> model = read_natively(text.substr(0, length));
            REQUIRE(!model);
            CHECK(contains(model.error().message, "cut short"));
            CHECK(model.error().line > 0);
        }
    }
}

TEST_CASE("an assembly that contains itself, or has too many parts, is refused") {
    const std::string text = cad_seed("step-assembly");
    const std::regex usage(R"(OCCURRENCE\('','','',(#\d+),#\d+)");
    const Result<Assembly> cycle =
        read_natively(std::regex_replace(text, usage, "OCCURRENCE('','','',$1,$1"));
    REQUIRE(!cycle);
    CHECK(contains(cycle.error().message, "contains itself"));
    CHECK(cycle.error().line > 0);

    const LoweredLimit few(limits::Kind::parts, 3);
    CHECK(read_natively(text).error().code == ErrorCode::limit_exceeded);
}

TEST_CASE("each instance of a subassembly is a branch of its own, and parts share their patches") {
    const Assembly model = ok(read_natively(cad_seed("step-assembly")));
    REQUIRE(model.parts.size() == 4);
    CHECK(model.reader == CadReader::native);
    CHECK(model.parts[0].patches == model.parts[3].patches);
    CHECK(model.parts[0].parent == model.parts[1].parent);
    CHECK(model.parts[0].parent != model.parts[2].parent);
    CHECK(model.parts[0].parent->parent == model.parts[2].parent->parent);
    CHECK(model.parts[2].parent->placement[3].z == 100);
    CHECK(model.parts[2].label_of(0).name == "top/pair/Würfel (6')");
}

TEST_CASE("reading and planning tell of their progress, and can be cancelled") {
    const ScratchFolder folder;
    const std::filesystem::path path = folder.write("a.step", cad_seed("step-mapped"));
    std::vector<double> shares;
    const Assembly model =
        ok(cad::read_with(path, {.progress = [&](double share) { shares.push_back(share); }}));
    CHECK(std::ranges::is_sorted(shares));
    CHECK(shares.back() == 1);

    const std::atomic<bool> cancel = true;
    CHECK(read_natively(cad_seed("step-mapped"), &cancel).error().code == ErrorCode::cancelled);
    CHECK(read_natively(cad_seed("iges-solid"), &cancel).error().code == ErrorCode::cancelled);
    CHECK(plan_parts(model, {}, &cancel).error().code == ErrorCode::cancelled);
    CHECK(ok(plan_parts(model, {})).triangle_count() == 24);
}

}  // namespace patchloom::test
