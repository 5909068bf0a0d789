#include "gpu/bins.hpp"

#include <set>

#include "check/models.hpp"
#include "gpu/task_list.hpp"
#include "support/scene.hpp"

namespace patchloom::test {

TEST_CASE("an odd patch changes no other's kernels") {
    Random random(80);
    Patches patches = pillow(3, random);
    const gpu::PatchKinds before(set_of(patches));
    while (patches[0].degree_u < 9) {
        patches[0] = elevated(patches[0]);
    }
    const PatchSet set = set_of(patches);
    const gpu::PatchKinds after(set);
    const std::uint32_t bicubic = gpu::polynomial_bin(3);
    for (std::size_t i = 0; i < patches.size(); ++i) {
        CHECK((gpu::bin_of(set, set.patches()[i]) == bicubic) == (i > 0));
    }
    CHECK((after.column_variant(bicubic, false) == before.column_variant(bicubic, false)));
    CHECK(after.column_variant(gpu::bin_of(set, set.patches()[0]), false).highest_degree == 9);
    CHECK(before.vertex_variant().exact_degree == 3);
    CHECK(after.vertex_variant().exact_degree == 0);
}

TEST_CASE("edges between bins are closed to the bit, fixed and live") {
    const PatchSet set = demo::mixed_pillow();
    std::set<std::uint32_t> bins;
    for (const Patch& patch : set.patches()) {
        bins.insert(gpu::bin_of(set, patch));
    }
    CHECK(bins.size() == 5);
    for (const gpu::Tessellator& tessellator : tessellators()) {
        check_mesh(set, ok(gpu::tessellate(shared_device(), tessellator, set, {.level = 37})));
        check_solid(Live(set, {.max_vertices = 50'000}, tessellator)
                        .frame({.tolerance = 1e-3F, .cull = false})
                        .mesh);
    }
}

TEST_CASE("small patches that are made whole meet the larger ones beside them") {
    // Enough of them to be packed. A bump makes some large.
    ControlGrid grid{.columns = 70, .rows = 70};
    Random random(81);
    for (std::uint32_t k = 0; k < grid.columns * grid.rows; ++k) {
        grid.points.emplace_back(k % grid.columns, k / grid.columns,
                                 random.between(0, k % 97 == 0 ? 9 : 0.1));
    }
    const PatchSet set = ok(bicubic_patches(grid, basis::b_spline));
    const TessellationOptions options{.tolerance = 0.01, .uvs = true};
    const Mesh mesh = ok(gpu::tessellate(shared_device(), tessellators()[0], set, options));
    const auto small = std::ranges::count_if(mesh.patches, [](const MeshPatch& part) {
        return part.vertex_count <= gpu::glsl::run_length;
    });
    CHECK(small > 3000);
    CHECK(std::ssize(mesh.patches) - small > 100);
    CHECK(check_mesh(set, mesh).open_edges ==
          ok(inspect(ok(cpu::tessellate(set, options)))).open_edges);
}

TEST_CASE("the scan places the output of many workgroups") {
    // More runs than one workgroup of workgroups has.
    const PatchSet set = torus(90, 60);
    const Frame frame = Live(set, {.max_vertices = 60'000}).frame({.level = 2, .cull = false});
    CHECK(frame.report.vertices == 9 * 90 * 60);
    CHECK(check_solid(frame.mesh).volume ==
          doctest::Approx(ok(inspect(ok(cpu::tessellate(set, {.level = 2})))).volume));
}

}  // namespace patchloom::test
