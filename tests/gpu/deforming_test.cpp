#include "support/cages.hpp"
#include "support/deformed.hpp"
#include "support/distance.hpp"
#include "support/scene.hpp"
#include "support/sections.hpp"
#include "support/trimmed_faces.hpp"
#include "support/vulkan.hpp"
#include "test_gpu_spirv.hpp"

namespace patchloom::test {
namespace {

const gpu::View three_segments{.level = 3, .cull = false};

/// The device's patches against the host's, which a surface of their own cuts in the same way.
void check_like_host(const Mesh& mesh, const PatchSet& posed_on_host, const glm::dvec3& origin) {
    const Mesh wanted = Live(posed_on_host, {.max_vertices = 100'000}).frame(three_segments).mesh;
    REQUIRE(mesh.positions.size() == wanted.positions.size());
    const glm::vec3 shift = origin - posed_on_host.origin();
    float farthest = 0;
    float most_turned = 0;
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        farthest =
            std::max(farthest, glm::distance(mesh.positions[i] + shift, wanted.positions[i]));
        most_turned = std::max(most_turned, glm::distance(mesh.normals[i], wanted.normals[i]));
    }
    CHECK(farthest < 3e-7 * posed_on_host.bounds().diagonal());
    CHECK(most_turned < 1e-4);
    CHECK(ok(inspect(mesh)).closed() == ok(inspect(wanted)).closed());
}

}  // namespace

TEST_CASE("the device makes the patches that the host would, by stencils and by recurrences") {
    Random random(179);
    Cage far_cage = cube_cage();
    std::ranges::for_each(far_cage.points, [](glm::dvec3& point) { point += 1000; });
    Sections long_strip(2);  // Its recurrences are longer than one invocation may run.
    for (int k = 0; k < 3000; ++k) {
        long_strip[0].points.emplace_back(k, 0, 0);
        long_strip[1].points.emplace_back(k, 9, 0);
    }
    const Sections tube{{polygon(9, 1, 0)}, {polygon(14, 1.5, 1)}, {polygon(11, 0.8, 2)}};
    for (const Deformable& model :
         {ok(deformable_subdivision(far_cage, {1e-3})), ok(deformable_nurbs(std::array{globe()})),
          ok(deformable_quadratic_loft(long_strip)), ok(deformable_loft(tube, {.solid = true}))}) {
        const Points points = shaken(model.points(), 0.01, random);
        std::vector<double> weights(model.weights().begin(), model.weights().end());
        std::ranges::for_each(weights, [&](double& weight) { weight *= random.between(0.8, 1.2); });
        // One model is enough for the least device, where each kind of patch is compiled again.
        const Live live(model, {.max_vertices = 100'000}, tessellators()[weights.empty() ? 0 : 1]);
        const Frame frame = live.frame(three_segments, [&](VkCommandBuffer commands) {
            ok(live.surface.record_pose(commands, 0, points, weights));
        });
        check_like_host(frame.mesh, in_pose(model, points, weights), model.rest()->origin());
    }
}

TEST_CASE("trimmed faces bend on the device, closed and within the tolerance") {
    const Deformable model = ok(deformable_faces(bored_block(), {.tolerance = 1e-3}));
    Points points(model.points().begin(), model.points().end());
    std::ranges::for_each(points, [](glm::dvec3& point) { point.z = 2 * point.z + point.x; });
    const Live live(model, {.max_vertices = 100'000});
    const Frame frame = live.frame(
        {.tolerance = 0.01F, .cull = false},
        [&](VkCommandBuffer commands) { ok(live.surface.record_pose(commands, 0, points)); });
    check_solid(frame.mesh);
    CHECK(farthest_vertex(ok(tessellate(in_pose(model, points), {.tolerance = 1e-3})),
                          frame.mesh) <= 0.01);
}

TEST_CASE("culling and rates follow a pose from the host or from its own shader") {
    const Deformable model = ok(deformable_nurbs(std::array{globe()}));
    const Live live(model);
    const gpu::View view = view_of(perspective() * looking({12, 0, 0}), 0.1F);
    const Frame round = live.frame(view);

    const demo::Vulkan vulkan(shared_device().context());
    const gpu::BufferRange range = live.surface.control_points();
    const demo::OneBufferShader shader(vulkan, spirv::double_height_comp, 0,
                                       {range.buffer, range.offset, range.size}, 0);
    const Frame tall = live.frame(view, [&](vk::CommandBuffer commands) {
        shader.bind(commands);
        commands.dispatch(2 * static_cast<std::uint32_t>(model.points().size()), 1, 1);
    });
    CHECK(check_solid(tall.mesh).volume == doctest::Approx(2 * 4.19).epsilon(0.01));
    CHECK(tall.report.triangles > round.report.triangles);

    Points away(model.points().begin(), model.points().end());
    std::ranges::for_each(away, [](glm::dvec3& point) { point.y += 100; });
    const Frame gone = live.frame(view, [&](VkCommandBuffer commands) {
        ok(live.surface.record_pose(commands, 0, away));
        check_refused(live.surface.record_pose(commands, 1, away), ErrorCode::invalid_argument,
                      "no room");
        check_refused(live.surface.record_points(commands, 0, away), ErrorCode::invalid_argument,
                      "record_pose");
    });
    CHECK(gone.report.visible_patches == 0);
}

TEST_CASE("a scene poses its deformable prototypes in every view, and keeps them as it grows") {
    TestScene live({.views = 2});
    const gpu::PrototypeHandle plain = ok(live.scene.add(shared(sphere())));
    const Deformable model = ok(deformable_nurbs(std::array{globe()}));
    const gpu::PrototypeHandle prototype = ok(live.scene.add(model));
    const gpu::InstanceHandle instance = ok(live.scene.add(gpu::SceneInstance{prototype}));

    // With equal weights the ball swells, and it also moves far from its speck at rest.
    Points points(model.points().begin(), model.points().end());
    std::ranges::for_each(points, [](glm::dvec3& point) { point = 50.0 * point + 20.0; });
    const std::vector<double> weights(points.size(), 2);
    const Mesh wanted = ok(tessellate(in_pose(model, points, weights), {.tolerance = 0.05}));
    const auto check_views = [&](const std::function<void(VkCommandBuffer)>& first) {
        const std::uint32_t slot = live.tessellator.begin_frame();
        ok(shared_device().run([&](VkCommandBuffer commands) {
            first(commands);
            ok(live.scene.record(commands, slot, {.tolerance = 0.2F, .cull = false}, 0));
            ok(live.scene.record(commands, slot, {.tolerance = 8, .cull = false}, 1));
        }));
        for (const std::uint32_t view : {0, 1}) {
            const Mesh mesh = ok(gpu::read_back(shared_device(), live.scene, view));
            check_solid(mesh);
            CHECK(farthest_vertex(wanted, mesh) <= (view == 0 ? 0.2 : 8));
            CHECK(farthest_vertex(mesh, wanted) <= 0.05);
        }
    };
    check_views([&](VkCommandBuffer commands) {
        check_refused(live.scene.record_pose(commands, plain, 0, points),
                      ErrorCode::invalid_argument, "not added as a deformable");
        CHECK(ok(live.scene.record_control_points(commands, prototype)).size == 32 * points.size());
        ok(live.scene.record_pose(commands, prototype, 0, points, weights));
    });
    for (int count = 0; count < 300; ++count) {
        ok(live.scene.add(shared(sphere())));
    }
    check_views([](VkCommandBuffer) {});

    ok(live.scene.remove(instance));
    ok(live.scene.remove(prototype));
    ok(shared_device().run([&](VkCommandBuffer commands) {
        check_refused(live.scene.record_control_points(commands, prototype),
                      ErrorCode::invalid_argument, "removed");
    }));
}

}  // namespace patchloom::test
