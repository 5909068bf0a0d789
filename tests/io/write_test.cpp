// tests/cli has the written files read by other people's programs.
#include <algorithm>

#include "support/cages.hpp"
#include "support/scratch_folder.hpp"
#include "support/shapes.hpp"
#include "support/streamed.hpp"

namespace patchloom::test {

namespace fs = std::filesystem;

TEST_CASE("patches come back from .bpt to the bit") {
    Random random(15);
    const ScratchFolder folder;
    const PatchSet set = set_of(posed({flat_square(2, 5), elevated(ball().front())}, random, 1e-7));
    ok(write_patches(folder / "a.bpt", set));
    const PatchSet again = ok(read_patches(folder / "a.bpt"));
    CHECK(std::ranges::equal(set.points(), again.points()));
    CHECK(again.patches()[0].degree_u == 2);
    CHECK(again.patches()[0].degree_v == 5);
}

TEST_CASE("files join vertices where patches meet smoothly, and keep creases") {
    Random random(16);
    const ScratchFolder folder;
    const auto header = [&](const PatchSet& set, bool uvs) {
        ok(write_mesh(folder / "a.ply", ok(tessellate(set, {.level = 4, .uvs = uvs}))));
        return folder.read("a.ply").substr(0, 300);
    };
    CHECK(contains(header(torus(5, 4), false), "element vertex 320\n"));
    CHECK(contains(header(torus(5, 4), true), "element vertex 357\n"));
    CHECK(contains(header(set_of(ball()), false), "element vertex 114\n"));
    CHECK(contains(header(set_of(pillow(3, random)), false), "element vertex 150\n"));
}

TEST_CASE("a streamed file is the file of the whole mesh, with its instances in place") {
    const auto ring = std::make_shared<PatchSet>(torus(12, 10));
    Assembly model{{{ring}, {ring}, {std::make_shared<PatchSet>(sphere())}}};
    model.parts[1].placement[0].x = -1;
    model.parts[1].placement[3].z = 5;
    const Streamer on_cpu = [](const PatchSet& set, const Mesh& planned, const BatchSink& sink) {
        return cpu::stream(set, planned, sink);
    };
    check_streamed(model, {.level = 48, .uvs = true}, cpu::tessellate, on_cpu);

    const ScratchFolder folder;
    const PartMeshes planned = ok(tessellate_parts({{{ring}}}, {.level = 50}, plan_mesh));
    ok(stream_parts(folder / "a.ply", planned, on_cpu));
    CHECK(contains(folder.read("a.ply").substr(0, 300), "element vertex 300000\n"));
    check_refused(write_parts(folder / "a.ply", planned), ErrorCode::invalid_argument,
                  "no triangles");
    check_refused(cpu::stream(sphere(), *planned.meshes[0], {}), ErrorCode::invalid_argument,
                  "not made from");
}

TEST_CASE("a model far from zero keeps its detail, or the writer warns") {
    const ScratchFolder folder;
    const auto far_off = [](glm::dvec3 p) { return p + glm::dvec3(6000000.125, 0, 0); };
    const Mesh mesh = ok(tessellate(set_of(moved(ball(), far_off)), {.level = 4}));
    for (const char* name : {"a.ply", "a.obj", "a.glb"}) {
        CHECK(write_mesh(folder / name, mesh).warnings().empty());
    }
    CHECK(contains(folder.read("a.ply"), "property double x"));
    CHECK(contains(folder.read("a.obj"), "v 6000001.125 0 0\n"));
    CHECK(contains(folder.read("a.glb"), "\"translation\":[6000000.125,"));
    CHECK(write_mesh(folder / "a.stl", mesh).warnings().size() == 1);
}

TEST_CASE("a failed write leaves the old file, and nothing else") {
    const ScratchFolder folder;
    const Mesh mesh = ok(tessellate(torus(4, 4), {.level = 2}));
    const fs::path old = folder.write("old.ply", "precious");
    check_refused(write_mesh(old, {}), ErrorCode::invalid_argument, "no triangles");
    check_refused(write_mesh(folder / "a.fbx", mesh), ErrorCode::invalid_argument, ".ply");
    check_refused(write_mesh(folder / "nowhere/a.ply", mesh), ErrorCode::io_failure, "folder");
    ok(check_writable(old));
    fs::permissions(old, fs::perms::owner_read);
    check_refused(write_mesh(old, mesh), ErrorCode::io_failure, "read-only");
    CHECK(folder.read("old.ply") == "precious");
    CHECK(folder.file_count() == 1);
}

// Few users of Windows may make links, and it has no such permissions.
constexpr bool is_windows = fs::path::preferred_separator == '\\';

TEST_CASE("writing through a link keeps the link and the file's permissions" *
          doctest::skip(is_windows)) {
    const ScratchFolder folder;
    const fs::path target = folder.write("target.bpt", "old");
    fs::permissions(target, fs::perms::owner_read | fs::perms::owner_write);
    fs::create_symlink("target.bpt", folder / "link.bpt");
    ok(write_patches(folder / "link.bpt", torus(4, 4)));
    CHECK(fs::is_symlink(folder / "link.bpt"));
    CHECK(folder.read("target.bpt").starts_with("16\n3 3\n"));
    CHECK(fs::status(target).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
}

TEST_CASE("sections come back exactly, and their names stay text") {
    const ScratchFolder folder;
    for (const auto& [given, kept] : {std::pair("Rippe ü-2", "Rippe ü-2"),
                                      {"-1.5", "-1.5"},
                                      {"root", "2"},
                                      {"=1+1", "2"},
                                      {"a,\"b\"\n", "2"},
                                      {"# c", "2"}}) {
        const std::vector<Section> sections{{{{0.1, 1e-20, -3}, {1, 2, 3}}, "root"},
                                            {{{1.0 / 3, 1e15, 1250}}, given}};
        ok(write_sections(folder / "a.csv", sections));
        const std::vector<Section> back = ok(read_sections(folder / "a.csv"));
        REQUIRE(back.size() == 2);
        CHECK((back[0].points == sections[0].points && back[1].points == sections[1].points));
        CHECK(back[1].name == kept);
    }
}

TEST_CASE("a cage is written with its tags, seams and materials, and reads back exactly") {
    const ScratchFolder folder;
    Random random(180);
    for (int trial = 0; trial < 12; ++trial) {
        CageFile given{random_cage(SubdivisionScheme::catmull_clark, random),
                       {{0, "left part", {}, "red"}, {2, "", {}, ""}, {3, "a\nv 1 1 1", {}, "red"}},
                       {folder.write("colours.mtl", "newmtl red\nKd 1 0 0\n").string()}};
        for (std::size_t i = 0; i < given.cage.face_points.size() && trial % 2 == 0; ++i) {
            given.cage.texture_coordinates.emplace_back(random.below(3) / 3.0, random.below(3));
        }
        ok(write_cage(folder / "cage.obj", given));
        const CageFile read = ok(read_cage(folder / "cage.obj"));
        CHECK(read.cage.texture_coordinates == given.cage.texture_coordinates);
        CHECK(std::ranges::equal(ok(subdivision_patches(read.cage, {0.1})).points(),
                                 ok(subdivision_patches(given.cage, {0.1})).points()));
        REQUIRE(read.labels.size() == 3);
        CHECK(read.labels[0].name == "left part");
        CHECK(read.labels[0].colour == glm::vec4(1, 0, 0, 1));
        CHECK_FALSE(read.labels[1].colour);
        CHECK(read.labels[2].name == "a_v 1 1 1");
    }
}

}  // namespace patchloom::test
