#include <algorithm>
#include <future>

#include "support/shapes.hpp"
#include "support/streamed.hpp"
#include "support/trimmed_faces.hpp"
#include "support/validated_gpu.hpp"
#include "support/vulkan.hpp"

namespace patchloom::test {
namespace {

gpu::Tessellator tessellator_with(const gpu::TessellatorOptions& options) {
    return ok(gpu::Tessellator::create(shared_device().context(), options));
}

Mesh whole_of(const gpu::Surface& surface, const PatchSet& set) {
    return ok(gpu::read_back(shared_device(), surface, 0,
                             static_cast<std::uint32_t>(set.patches().size())));
}

}  // namespace

TEST_CASE("the validation layer is on, and sees a missing barrier") {
    std::string messages;
    gpu::Device device = ok(gpu::Device::create(
        {.on_validation_message = [&](std::string_view message) { messages += message; }}));
    const demo::BoundBuffer target =
        demo::Vulkan(device.context()).buffer(64, vk::BufferUsageFlagBits::eTransferDst, {});
    ok(device.run([&](vk::CommandBuffer commands) {
        commands.fillBuffer(*target.buffer, 0, 64, 1);
        commands.fillBuffer(*target.buffer, 0, 64, 2);
    }));
    CHECK(contains(messages, "SYNC-HAZARD-WRITE"));
}

TEST_CASE("several surfaces record into one command buffer, again and again") {
    const gpu::Tessellator& tessellator = tessellators()[1];
    const PatchSet first = set_of(ball());
    const PatchSet second = torus(5, 4);
    const gpu::Surface a = ok(tessellator.create_surface(first, {.level = 11, .uvs = true}));
    const gpu::Surface b = ok(tessellator.create_surface(second, {.level = 4}));
    ok(shared_device().run([&](VkCommandBuffer commands) {
        for (const gpu::Surface* surface : {&a, &b, &a}) {
            tessellator.record(commands, *surface);
            tessellator.record_vertices(commands, *surface);
        }
    }));
    CHECK(check_mesh(first, whole_of(a, first)).closed());
    CHECK(check_mesh(second, whole_of(b, second)).closed());
}

TEST_CASE("batches keep within the binding limit and do not change a bit") {
    const PatchSet set = torus(9, 7);
    const gpu::Tessellator small =
        tessellator_with({.max_batch_bytes = 10000, .force_staging = true});
    const gpu::Surface surface = ok(small.create_surface(set, {.level = 6}));
    ok(shared_device().run([&](VkCommandBuffer commands) { small.record(commands, surface); }));
    CHECK(surface.batches().size() >= 8);
    for (const gpu::Batch& batch : surface.batches()) {
        CHECK(batch.normals.offset + batch.normals.size <= 10000);
        CHECK(batch.indices.size <= 10000);
    }
    check_same(whole_of(surface, set),
               ok(gpu::tessellate(shared_device(), tessellators()[0], set, {.level = 6})));

    const Mesh piece = ok(gpu::read_back(shared_device(), surface, 5, 20));
    CHECK(piece.patches.front().patch == 5);
    CHECK(ok(reference::measure_deviation(set, piece)).position < 1e-5);
    CHECK(ok(inspect(piece)).triangles_against_normals == 0);
    check_refused(gpu::read_back(shared_device(), surface, 60, 4), ErrorCode::invalid_argument,
                  "63 pieces");
}

TEST_CASE("a streamed file is the file of the whole mesh") {
    const gpu::Tessellator small = tessellator_with({.max_batch_bytes = 30000});
    for (const PatchSet& set : {torus(9, 7), ok(trimmed_patches(bored_block()))}) {
        check_streamed(
            {{{std::make_shared<PatchSet>(set)}}}, {.level = 9},
            [&](const PatchSet& own, const TessellationOptions& options) {
                return gpu::tessellate(shared_device(), small, own, options);
            },
            [&](const PatchSet& own, const Mesh& planned, const BatchSink& sink) {
                return gpu::stream(shared_device(), small, own, planned, sink);
            });
    }
}

TEST_CASE("the highest degree at a high level stays within a software driver's loop limit") {
    BezierPatch patch = flat_square(limits::max_degree, limits::max_degree);
    std::copy_n(patch.points.begin(), limits::max_degree + 1,
                patch.points.begin() + limits::max_degree + 1);
    for (int weighted = 0; weighted < 2; ++weighted) {
        const PatchSet set = set_of({patch});
        check_mesh(set,
                   ok(gpu::tessellate(shared_device(), tessellators()[0], set, {.level = 70})));
        patch.weights.assign(patch.points.size(), 1);
        patch.weights.back() = 2;
    }
}

TEST_CASE("so do the longest tasks, which come with many patches") {
    Patches sheets(120);
    for (double height = 0; BezierPatch & sheet : sheets) {
        sheet = patch_from(limits::max_degree, limits::max_degree,
                           [&](double u, double v) { return glm::dvec3(u, v, height + u * v); });
        height += 0.01;
    }
    const PatchSet set = set_of(sheets);
    const Mesh mesh = ok(gpu::tessellate(shared_device(), tessellators()[0], set, {.level = 33}));
    const Mesh expected = ok(cpu::tessellate(set, {.level = 33}));
    const auto near = [](const glm::vec3& a, const glm::vec3& b) {
        return glm::distance(a, b) < 1e-4F;
    };
    CHECK(std::ranges::equal(mesh.positions, expected.positions, near));
}

TEST_CASE("the highest level works") {
    const PatchSet set = set_of({ball().front()});
    const Mesh mesh =
        ok(gpu::tessellate(shared_device(), tessellators()[0], set, {.level = limits::max_level}));
    const reference::Deviation deviation = ok(reference::measure_deviation(set, mesh));
    CHECK(deviation.position <= 1e-6 * set.bounds().diagonal());
    CHECK(deviation.normal_degrees <= 0.05);
    CHECK((mesh.triangles == ok(cpu::tessellate(set, {.level = limits::max_level})).triangles));
}

TEST_CASE("threads may create surfaces at once") {
    const gpu::Tessellator tessellator = tessellator_with({});
    const PatchSet set = set_of(ball());
    std::array<std::optional<gpu::Surface>, 4> surfaces;
    {
        std::vector<std::future<void>> threads;
        threads.reserve(surfaces.size());
        for (auto& surface : surfaces) {
            threads.push_back(std::async(std::launch::async, [&] {
                surface = ok(tessellator.create_surface(set, {.level = 5}));
            }));
        }
    }
    for (const auto& surface : surfaces) {
        ok(shared_device().run([&](VkCommandBuffer list) { tessellator.record(list, *surface); }));
        check_mesh(set, whole_of(*surface, set));
    }
}

TEST_CASE("a wrong device is refused") {
    check_refused(gpu::Device::create({.index = 99}), ErrorCode::no_device, "no Vulkan device 99");
    check_refused(gpu::Tessellator::create({}), ErrorCode::invalid_argument, "must be set");
    gpu::Device other = open_validated_device();
    check_refused(gpu::tessellate(other, tessellators()[0], torus(4, 4)),
                  ErrorCode::invalid_argument, "another device");
}

}  // namespace patchloom::test
