#include "mesh/contract.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/awkward_patches.hpp"
#include "support/sections.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

using MeshCheck = std::function<void(const Mesh&, const MeshReport&)>;

void check_all(const PatchSet& set, const TessellationOptions& options, const MeshCheck& more = {},
               bool may_fold = false) {
    for (const Mesher& mesher : meshers()) {
        INFO(mesher.name, " at level ", options.level);
        const Mesh mesh = ok(mesher.run(set, options));
        const MeshReport report = check_mesh(set, mesh, may_fold);
        if (more) {
            more(mesh, report);
        }
    }
}

void is_solid(const Mesh& /*mesh*/, const MeshReport& report) {
    CHECK(report.closed());
    CHECK(report.volume > 0);
}

void faces_up(const Mesh& mesh, const MeshReport& /*report*/) {
    CHECK(std::all_of(mesh.normals.begin(), mesh.normals.end(), [](const glm::vec3& normal) {
        return glm::distance(normal, {0, 0, 1}) < 1e-5F;
    }));
}

}  // namespace

TEST_CASE("closed models stay closed at every degree") {
    Random random(7);
    for (std::uint32_t degree = 1; degree <= limits::max_degree; ++degree) {
        CAPTURE(degree);
        check_all(set_of(posed(pillow(degree, random), random)), {.level = 3 + random.below(9)},
                  is_solid);
    }
}

TEST_CASE("trimmed faces meet without a gap, at any fineness") {
    for (const TessellationOptions& options :
         {TessellationOptions{.level = 1}, {.level = 7}, {.tolerance = 0.002, .uvs = true}, {}}) {
        check_all(ok(trimmed_patches(bored_block())), options, is_solid);
        check_all(patched_globe(), options, is_solid);
    }
}

TEST_CASE("every level works, about the widths of vectors and of runs") {
    Random random(8);
    for (const std::uint32_t level : {1, 2, 3, 4, 5, 8, 9, 16, 17, 18, 32, 33, 34, 35, 66}) {
        check_all(set_of(pillow(2 + level % 3, random)), {.level = level},
                  [&](const Mesh& mesh, const MeshReport& report) {
                      is_solid(mesh, report);
                      CHECK(mesh.triangles.size() == 12 * level * level);
                  });
    }
    check_all(set_of({flat_square(2, 2)}), {.level = 300}, faces_up);
}

TEST_CASE("neighbours of differing degree leave no crack") {
    Random random(9);
    for (int trial = 0; trial < 8; ++trial) {
        Patches patches = pillow(1 + random.below(3), random);
        for (BezierPatch& patch : patches) {
            for (std::uint32_t steps = random.below(5); steps > 0; --steps) {
                patch = random.below(2) == 0 ? elevated(patch) : turned(elevated(patch));
            }
        }
        check_all(set_of(posed(patches, random)), {.level = 7}, is_solid);
    }
}

TEST_CASE("accuracy holds at any scale and far from zero") {
    Random random(10);
    for (const double scale : {1e-17, 1e-6, 1e-3, 1e3, 1e6, 1e23}) {
        CAPTURE(scale);
        check_all(set_of(posed(ball(), random, scale)), {.level = 9}, is_solid);
        check_all(set_of(posed(pillow(15, random), random, scale)), {.level = 5}, is_solid);
    }
    for (const double distance : {3.0, 10.0, 6e6}) {
        const auto far_off = [&](glm::dvec3 p) { return p + distance * glm::dvec3(0.6, 0.8, 0); };
        check_all(set_of(moved(ball(), far_off)), {.level = 12}, is_solid);
    }
}

TEST_CASE("a collapsed side gives the limit normal and no empty triangle, whichever side it is") {
    Patches patches = ball();
    for (const std::uint32_t level : {1, 2, 3, 40}) {
        check_all(
            set_of(patches), {.level = level}, [&](const Mesh& mesh, const MeshReport& report) {
                is_solid(mesh, report);
                CHECK(mesh.triangles.size() == 8 * (2 * level * level - level));
                for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
                    if (std::abs(mesh.positions[i].z) == 1) {
                        CHECK(glm::distance(mesh.normals[i], mesh.positions[i]) < 1e-5F);
                    }
                }
                if (level == 40) {
                    CHECK(report.volume == doctest::Approx(4 * std::numbers::pi / 3).epsilon(1e-3));
                }
            });
        std::transform(patches.begin(), patches.end(), patches.begin(), turned);
    }
}

TEST_CASE("normals are found where the partials vanish or are parallel") {
    BezierPatch doubled_row = flat_square();
    std::copy_n(doubled_row.points.begin(), 4, doubled_row.points.begin() + 4);
    BezierPatch doubled_corner = flat_square();
    doubled_corner.points[1] = doubled_corner.points[4] = doubled_corner.points[0];
    const BezierPatch disc = patch_from(2, 2, [](double u, double v) {
        const bool corner = u != 0.5 && v != 0.5;
        return glm::dvec3(2 * u - 1, 2 * v - 1, 0) * (corner ? 0.5 : 1);
    });
    const BezierPatch lens = patch_from(
        2, 3, [](double u, double v) { return glm::dvec3((u - 0.5) * v * (1 - v), v, 0); });
    Random random(11);
    for (const BezierPatch& patch : {doubled_row, doubled_corner, disc, lens, elevated(disc)}) {
        check_all(set_of({patch}), {.level = 6}, faces_up);
        check_all(set_of(posed({turned(patch)}, random, 1e-5)), {.level = 37});
    }
}

TEST_CASE("thin and tiny patches keep their normals beside large ones") {
    Random random(12);
    const auto strip = [](double width, double length, double x) {
        return patch_from(3, 3, [=](double u, double v) {
            return glm::dvec3(x + width * u, length * v, width * u * (u - v) + length * v * v);
        });
    };
    check_all(set_of(posed({flat_square(), strip(1e-4, 1, 2), strip(1e-4, 1e-4, 3)}, random)),
              {.level = 5});
}

TEST_CASE("wild nets agree with the reference") {
    Random random(13);
    for (int trial = 0; trial < 12; ++trial) {
        CAPTURE(trial);
        const std::uint32_t degree_u =
            trial < 6 ? 2 + trial % 2 : 1 + random.below(limits::max_degree);
        const std::uint32_t degree_v = trial < 6 ? degree_u : 1 + random.below(limits::max_degree);
        const BezierPatch patch =
            patch_from(degree_u, degree_v, [&](double, double) { return random.point(1); });
        check_all(set_of({patch}), {.level = 41}, {}, true);
    }
}

TEST_CASE("so do wild nets with wild weights, in each class of degree") {
    Random random(14);
    for (const glm::uvec2 degrees : {glm::uvec2(1, 3), {5, 4}, {9, 7}, {6, 9}, {25, 24}}) {
        CAPTURE(degrees);
        BezierPatch patch =
            patch_from(degrees.x, degrees.y, [&](double, double) { return random.point(1); });
        while (patch.weights.size() < patch.points.size()) {
            patch.weights.push_back(std::exp(random.between(-2, 2)));
        }
        check_all(set_of({patch}), {.level = 41}, {}, true);
    }
}

TEST_CASE("rational patches are exact, and closed, at any scale") {
    const auto on_the_sphere = [](const Mesh& mesh, const MeshReport& report) {
        is_solid(mesh, report);
        CHECK(std::equal(mesh.positions.begin(), mesh.positions.end(), mesh.normals.begin(),
                         [](const glm::vec3& position, const glm::vec3& normal) {
                             return glm::distance(position, normal) < 5e-4F;
                         }));
    };
    for (const std::uint32_t level : {1, 2, 7, 150}) {
        check_all(sphere(), {.level = level}, on_the_sphere);
    }
    Random random(17);
    for (const double scale : {1e-17, 1e-6, 1e6, 1e23}) {
        Patches patches = pillow(2 + random.below(12), random);
        for (BezierPatch& patch : std::span(patches).first(3)) {
            patch.weights.assign(patch.points.size(), scale);
            patch.weights[patch.degree_u + 2] *= 2;
        }
        check_all(set_of(posed(patches, random, scale)), {.level = 9}, is_solid);
    }
}

TEST_CASE("meshes to a tolerance agree with the reference, on awkward patches too") {
    for (std::uint32_t seed = 0; seed < 5 * awkward_kinds; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const auto kind = static_cast<Awkward>(seed % awkward_kinds);
        const PatchSet set = set_of({awkward_patch(kind, random)});
        check_all(set, {.tolerance = 0.002}, {}, !is_regular(kind));
    }
    Random random(18);
    Patches patches = pillow(2, random);
    patches[2] = elevated(patches[2]);
    for (const PatchSet& set : {sphere(), set_of(ball()), set_of(patches), torus(3, 9)}) {
        for (const double tolerance : {1.0, 0.02, 0.0005}) {
            const Mesh plain =
                ok(reference::tessellate(set, {.tolerance = tolerance, .uvs = true}));
            check_all(set, {.tolerance = tolerance, .uvs = true},
                      [&](const Mesh& mesh, const MeshReport& report) {
                          is_solid(mesh, report);
                          CHECK((mesh.triangles == plain.triangles));
                          CHECK(std::equal(mesh.uvs.begin(), mesh.uvs.end(), plain.uvs.begin(),
                                           plain.uvs.end(), [](glm::vec2 a, glm::vec2 b) {
                                               return glm::distance(a, b) < 1e-6F;
                                           }));
                      });
        }
    }
}

TEST_CASE("a loft's caps and tips close it at any rate") {
    for (const PatchSet& set : lofted_solids()) {
        check_all(set, {.level = 3}, is_solid);
        check_all(set, {.tolerance = 0.004}, is_solid);
    }
}

TEST_CASE("a patch with no area gets no triangles") {
    const BezierPatch point = patch_from(3, 3, [](double, double) { return glm::dvec3(2); });
    check_all(set_of({point, flat_square(), point}), {.level = 4},
              [](const Mesh& mesh, const MeshReport& report) {
                  CHECK(mesh.triangles.size() == 32);
                  CHECK(report.area == doctest::Approx(1));
              });
}

TEST_CASE("(u,v) is written on request, over the whole surface") {
    ControlGrid grid{7, 10};
    for (int j = 0; j < 10; ++j) {
        for (int i = 0; i < 7; ++i) {
            grid.points.emplace_back(i / 6.0, j / 9.0, std::sin(i + j) / 20);
        }
    }
    const PatchSet set = ok(bicubic_patches(grid, basis::bezier));
    check_all(set, {.level = 7}, [](const Mesh& mesh, auto&) { CHECK(mesh.uvs.empty()); });
    check_all(set, {.level = 7, .uvs = true}, [](const Mesh& mesh, auto&) {
        CHECK(std::equal(mesh.uvs.begin(), mesh.uvs.end(), mesh.positions.begin(),
                         mesh.positions.end(), [](glm::vec2 uv, glm::vec3 position) {
                             return glm::distance(uv, glm::vec2(position)) < 1e-6F;
                         }));
    });
}

TEST_CASE("the bytes do not depend on the threads, and triangles not on the back end") {
    const PatchSet set = torus(20, 12);
    const Mesh plain = ok(reference::tessellate(set, {.level = 9}));
    for (const Mesher& mesher : meshers()) {
        double progress = 0;
        const Mesh mesh = ok(mesher.run(
            set, {.level = 9, .threads = 5, .progress = [&](double done) { progress = done; }}));
        check_same(mesh, ok(mesher.run(set, {.level = 9, .threads = 1})));
        CHECK((mesh.triangles == plain.triangles));
        CHECK(progress == 1);
        check_same(ok(mesher.run(set, {.tolerance = 1e-4, .threads = 1})),
                   ok(mesher.run(set, {.tolerance = 1e-4, .threads = 5})));
    }
}

TEST_CASE("a mesh past the limits is refused") {
    for (const Mesher& mesher : meshers()) {
        check_refused(mesher.run(torus(4, 4), {.level = limits::max_level + 1}),
                      ErrorCode::limit_exceeded, "the level is 2049");
        check_refused(mesher.run(torus(40, 40), {.level = 2000}), ErrorCode::limit_exceeded,
                      "choose a lower level");
    }
}

}  // namespace patchloom::test
