#include <hwy/targets.h>

#include "mesh/contract.hpp"

namespace patchloom::test {

std::vector<Mesher> meshers() {
    std::vector<Mesher> all;
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        const auto run = [target](const PatchSet& set, const TessellationOptions& options) {
            hwy::SetSupportedTargetsForTest(target);
            CHECK(cpu::instruction_set() == hwy::TargetName(target));
            Result<Mesh> mesh = cpu::tessellate(set, options);
            hwy::SetSupportedTargetsForTest(0);
            return mesh;
        };
        all.push_back({hwy::TargetName(target), run});
    }
    return all;
}

TEST_CASE("update_vertices follows moved points, and refuses another model's mesh") {
    Mesh mesh = ok(cpu::tessellate(set_of(ball()), {.level = 10}));
    const PatchSet egg =
        set_of(moved(ball(), [](glm::dvec3 p) { return p * glm::dvec3(1, 1, 2) + 50.0; }));
    ok(cpu::update_vertices(egg, mesh));
    check_same(mesh, ok(cpu::tessellate(egg, {.level = 10})));

    Mesh split = ok(cpu::tessellate(set_of(ball()), {.tolerance = 1e-4}));
    ok(cpu::update_vertices(egg, split));
    CHECK(check_mesh(egg, split).closed());
    check_refused(cpu::update_vertices(set_of({flat_square()}), mesh), ErrorCode::invalid_argument,
                  "not made from these patches");
}

namespace {

PatchSet spheres(std::size_t count) {
    return *ok(flattened({std::vector(count, Part{std::make_shared<PatchSet>(sphere())})})).patches;
}

}  // namespace

TEST_CASE("a pole that lies halfway between two floats is still one point") {
    for (int k = 1; k < 64; k += 2) {
        const double shift = k * 0x1p-24;
        const PatchSet set =
            set_of(moved(ball(), [&](glm::dvec3 p) { return p + glm::dvec3(0, 0, shift); }));
        for (const std::uint32_t level : {3, 5, 6}) {
            CHECK(ok(inspect(ok(cpu::tessellate(set, {.level = level})))).closed());
        }
    }
}

TEST_CASE("a mesh so large that it is streamed has the vertices of the batches that are not") {
    // Small patches, large ones, and rational ones with poles.
    for (const auto& [set, level] :
         {std::pair(torus(150, 150), 6U), {torus(9, 9), 114}, {spheres(9), 120}}) {
        const Mesh whole = ok(cpu::tessellate(set, {.level = level}));
        REQUIRE(whole.positions.size() > 1 << 20);
        std::ptrdiff_t done = 0;
        ok(cpu::stream(set, whole, [&](const Mesh& batch) {
            CHECK(std::equal(batch.positions.begin(), batch.positions.end(),
                             whole.positions.begin() + done));
            CHECK(std::equal(batch.normals.begin(), batch.normals.end(),
                             whole.normals.begin() + done));
            done += std::ssize(batch.positions);
        }));
        CHECK(done == std::ssize(whole.positions));
    }
}

}  // namespace patchloom::test
