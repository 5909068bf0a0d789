#include <algorithm>
#include <numbers>

#include "support/least_device.hpp"
#include "support/scene.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

constexpr double ball_volume = 4 * std::numbers::pi / 3;
const gpu::View everything{.tolerance = 5e-4F, .cull = false};

double volume_of(const SceneFrame& frame) {
    return check_solid(frame.mesh).volume;
}

/// Unit balls along x, ever farther apart, and every other one mirrored.
Assembly row_of_balls(int count) {
    const auto set = shared(sphere());
    Assembly row;
    for (int i = 0; i < count; ++i) {
        row.parts.push_back(
            {set, at({4 * std::pow(1.25, i) + 2 * i, 0, 0}, {1, i % 2 == 0 ? 1 : -1, 1})});
    }
    return row;
}

const gpu::View down_the_row =
    view_of(perspective(0.1, 1e4) * looking({1, 1, 0.5}, {9, 0, 0}), 0.2F);

/// The farthest that a triangle's corner, middle or mid-side is from its ball, in pixels of that
/// view.
double pixels_from_balls(const Mesh& mesh, const Assembly& row) {
    const double pixel = 2 * std::tan(0.5) / down_the_row.viewport.y;
    double worst = 0;
    for (const glm::uvec3& t : mesh.triangles) {
        for (const glm::dvec3 share : {glm::dvec3(1, 0, 0), {0.5, 0.5, 0}, glm::dvec3(1.0 / 3)}) {
            const glm::dvec3 p =
                glm::dmat3(mesh.positions[t.x], mesh.positions[t.y], mesh.positions[t.z]) * share;
            double apart = HUGE_VAL;
            for (const Part& part : row.parts) {
                apart =
                    std::min(apart, std::abs(glm::distance(p, glm::dvec3(part.placement[3])) - 1));
            }
            worst = std::max(
                worst,
                apart / (pixel * (glm::dmat4(down_the_row.view_projection) * glm::dvec4(p, 1)).w));
        }
    }
    return worst;
}

}  // namespace

TEST_CASE("near instances are cut and far ones share rungs, all closed and within the pixels") {
    const Assembly row = row_of_balls(32);
    TestScene live(row, {.uvs = true, .compact = true});
    const SceneFrame first = live.frame(down_the_row);
    CHECK_FALSE(first.report.is_settled);
    CHECK(first.report.cut_instances + first.report.shared_instances == 32);

    const SceneFrame later = live.settled(down_the_row);
    CHECK(later.report.is_settled);
    CHECK(later.report.cut_instances > 0);
    CHECK(later.report.shared_instances > 24);
    CHECK(later.report.triangles() == later.mesh.triangles.size());
    // A rung is up to twice as fine as is needed.
    CHECK(later.report.cut.triangles < first.report.cut.triangles);
    CHECK(later.report.triangles() < 2 * first.report.triangles());
    for (const SceneFrame& frame : {first, later}) {
        CHECK(frame.report.cut.coarsening == 1);
        CHECK(ok(inspect(frame.mesh)).open_edges == 0);
        CHECK(pixels_from_balls(frame.mesh, row) <= down_the_row.pixels);
    }
    gpu::View unshared = down_the_row;
    unshared.share = false;
    CHECK(live.frame(unshared).report.shared_instances == 0);
}

TEST_CASE("a mirrored instance's rung faces outward") {
    const auto ring = shared(torus(32, 16));
    TestScene live({{{ring, at({0, 0, 0}, {-1, 2, 1})}}});
    const SceneFrame frame = live.settled({.tolerance = 0.03F, .cull = false});
    CHECK(frame.report.shared_instances == 1);
    CHECK(
        volume_of(frame) ==
        doctest::Approx(2 * ok(inspect(ok(tessellate(*ring, {.level = 8})))).volume).epsilon(0.02));
}

TEST_CASE("prototypes and instances come, go and change, on the least device too") {
    const auto least = ok(gpu::Tessellator::create(least_device(shared_device().context()),
                                                   {.frames_in_flight = 1,
                                                    .max_dispatch_groups = 3,
                                                    .force_staging = true,
                                                    .force_hardware_shape = true}));
    for (const gpu::Tessellator& tessellator : {scene_tessellator(), least}) {
        TestScene live(gpu::SceneOptions{}, tessellator);
        gpu::LiveScene& scene = live.scene;
        const auto holds = [&](double balls) {
            CHECK(volume_of(live.frame(everything)) ==
                  doctest::Approx(balls * ball_volume).epsilon(0.01));
        };
        CHECK(live.frame(everything).report.triangles() == 0);
        const PatchSet octants = set_of(ball());
        const auto rough = ok(scene.add(shared(octants)));
        const auto one = ok(scene.add({rough}));
        holds(1);

        const auto exact = ok(scene.add(shared(sphere())));
        const auto two = ok(scene.add({exact, at({5, 0, 0}, {2, 1, 1})}));
        holds(3);
        ok(scene.set(one, {.prototype = rough, .is_shown = false}));
        holds(2);
        ok(scene.set(one, {exact, at({-5, 0, 0}, {1, 1, -3})}));
        holds(5);

        // Far from its own origin, which the instances must follow.
        ok(scene.replace(
            exact,
            shared(set_of(moved(ball(), [](glm::dvec3 p) { return p + glm::dvec3(0, 64, 0); })))));
        holds(5);
        CHECK(live.frame(everything).mesh.positions[0].y == doctest::Approx(64).epsilon(0.02));

        ok(scene.remove(one));
        ok(scene.set(two, {rough}));
        ok(scene.remove(exact));
        std::vector<glm::dvec3> points(octants.points().begin(), octants.points().end());
        std::ranges::for_each(points, [](glm::dvec3& point) { point.z *= 4; });
        ok(scene.move_points(rough, 0, points));
        holds(4);
    }
}

TEST_CASE("frames in flight keep the scene that they were recorded with") {
    TestScene live({.first_vertices = 1 << 16});
    const auto ring = ok(live.scene.add(shared(torus(4, 4))));
    std::array<std::uint32_t, 3> slots{};
    // One submission, so none has run when the next is recorded. The last outgrows every buffer,
    // and brings far more than vkCmdUpdateBuffer takes.
    ok(shared_device().run([&](VkCommandBuffer commands) {
        for (std::size_t frame = 0; frame < slots.size(); ++frame) {
            for (int i = 0; i < (frame < 2 ? 1 : 998); ++i) {
                ok(live.scene.add({ring, at({10.0 * i, 10.0 * static_cast<double>(frame), 0})}));
            }
            slots[frame] = live.tessellator.begin_frame();
            ok(live.scene.record(commands, slots[frame], {.level = 1, .cull = false}));
        }
    }));
    CHECK(live.scene.report(slots[0]).cut.visible_patches == 16);
    CHECK(live.scene.report(slots[1]).cut.visible_patches == 32);
    CHECK(live.scene.report(slots[2]).cut_instances +
              live.scene.report(slots[2]).shared_instances ==
          1000);
    CHECK(live.settled({.level = 1, .cull = false}).report.cut.visible_patches == 16000);
}

TEST_CASE("a millimetre ten kilometres out keeps its detail, wherever the origin is put") {
    const glm::dvec3 far(9876.54321, -7654.321, 1234.5678);
    TestScene live({{{shared(sphere()), at(far, glm::dvec3(5e-4))}}});
    for (const glm::dvec3& offset : {glm::dvec3(0), {3e-3, 1e-7, -2e-3}}) {
        gpu::View view = view_of(
            perspective(1e-4, 1) * looking(glm::dvec3(15e-4, 0, 0) - offset, -offset), 0.05F);
        view.origin = far + offset;
        const Mesh mesh = live.frame(view).mesh;
        check_solid(mesh);
        double worst = 0;
        for (const glm::vec3& p : mesh.positions) {
            worst = std::max(worst, std::abs(glm::length(offset + glm::dvec3(p)) - 5e-4));
        }
        CHECK(worst < 2e-9);  // A float out there has steps of 1e-3.
    }
}

TEST_CASE("each view has its own mesh and report, and the steps may be interleaved") {
    const Assembly row = row_of_balls(3);
    TestScene live(row, {.views = 2});
    std::array views{everything, view_of(orthographic(1.5) * looking({4, 9, 0}, {4, 0, 0}), 0.05F)};
    const std::uint32_t slot = live.tessellator.begin_frame();
    ok(shared_device().run([&](VkCommandBuffer commands) {
        ok(live.scene.record_cull(commands, slot, views[0], 0));
        ok(live.scene.record_cull(commands, slot, views[1], 1));
        for (const std::uint32_t view : {1U, 0U}) {
            ok(live.scene.record_plan(commands, view));
            ok(live.scene.record_emit(commands, view));
        }
    }));
    for (const std::uint32_t view : {0U, 1U}) {
        CHECK(live.scene.report(slot, view).cut_instances == (view == 0 ? 3 : 1));
        check_same(ok(gpu::read_back(shared_device(), live.scene, view)),
                   TestScene(row).frame(views[view]).mesh);
    }
}

TEST_CASE("over budget a frame is coarser and whole, and says so") {
    const Assembly row = row_of_balls(20);
    const gpu::View fine{.tolerance = 2e-5F, .cull = false};
    TestScene tight(row, {.max_bytes = 2 << 20});
    const SceneFrame frame = tight.settled(fine);
    CHECK(frame.report.cut.coarsening > 10);
    CHECK(volume_of(frame) == doctest::Approx(20 * ball_volume).epsilon(0.02));

    // With no room for all their patches, the rest take rungs, until the scene has grown.
    TestScene cramped(row, {.first_vertices = 64});
    const SceneFrame first = cramped.frame(down_the_row);
    CHECK(first.report.cut.coarsening > 1);
    CHECK(first.report.cut_instances == 1);
    CHECK(first.report.shared_instances == 19);
    CHECK(ok(inspect(first.mesh)).closed());
    CHECK(cramped.settled(down_the_row).report.cut.coarsening == 1);
}

TEST_CASE("a view that would rather not share, but must, takes rungs no finer than it needs") {
    TestScene cramped(row_of_balls(32), {.first_vertices = 64});
    const std::uint64_t sharing = cramped.settled(down_the_row).report.shared_triangles;
    // Far more patches than this frame has room for, each instance less than a pixel across.
    const auto round = ok(cramped.scene.get(cramped.scene.parts()[0])).prototype;
    for (int i = 0; i < 20'000; ++i) {
        ok(cramped.scene.add({round, at({5000, 0.1 * i - 1000, 0})}));
    }
    gpu::View unshared = down_the_row;
    unshared.share = false;
    const gpu::SceneReport report = cramped.frame(unshared).report;
    CHECK(report.shared_instances >= 20'000);
    CHECK(report.shared_triangles <= sharing + 4 * 20'000);
}

TEST_CASE("a trimmed prototype is closed, cut or shared") {
    Assembly globes{std::vector<Part>(24, {shared(patched_globe())})};
    for (std::size_t i = 0; i < globes.parts.size(); ++i) {
        globes.parts[i].placement = at({3.0 * static_cast<double>(i), 0, 0});
    }
    TestScene live(globes);
    CHECK(volume_of(live.frame(everything)) == doctest::Approx(24 * ball_volume).epsilon(0.01));
    const SceneFrame far = live.settled({.tolerance = 0.005F, .cull = false});
    CHECK(far.report.shared_instances == 24);
    CHECK(volume_of(far) == doctest::Approx(24 * ball_volume).epsilon(0.02));
}

TEST_CASE("misuse of a scene is an error, and leaves it as it was") {
    constexpr auto misuse = ErrorCode::invalid_argument;
    check_refused(gpu::LiveScene::create(tessellators()[0]), misuse, "frames_in_flight");
    check_refused(gpu::LiveScene::create(scene_tessellator(), {.views = 0}), misuse, "views");
    check_refused(gpu::LiveScene::create(scene_tessellator(), {.max_bytes = 1000}),
                  ErrorCode::limit_exceeded, "budget");

    TestScene live({.max_bytes = 1 << 20});
    gpu::LiveScene& scene = live.scene;
    const auto round = ok(scene.add(shared(sphere())));
    const auto gone = ok(scene.add({round}));
    ok(scene.remove(gone));
    const auto kept = ok(scene.add({round}));
    check_refused(scene.remove(gone), misuse, "removed");
    check_refused(scene.set(gone, {round}), misuse, "removed");
    check_refused(scene.add(gpu::SceneInstance{}), misuse, "never in this scene");
    check_refused(scene.remove(round), misuse, "still has 1");
    check_refused(scene.add(std::shared_ptr<const PatchSet>()), misuse, "needs patches");
    check_refused(scene.set(kept, {round, at({0, std::nan(""), 0})}), misuse, "finite");
    check_refused(scene.set(kept, {round, perspective()}), misuse, "affine");
    const std::array bad{glm::dvec3(HUGE_VAL)};
    check_refused(scene.move_points(round, 0, bad), misuse, "finite");
    check_refused(scene.move_points(round, ~0U, bad), misuse, "no room");
    check_refused(scene.add(Assembly{{{shared(sphere()), at({3, 0, 0})}, {shared(torus(60, 60))}}}),
                  ErrorCode::limit_exceeded, "budget");

    // None of these records anything.
    check_refused(scene.draw(VK_NULL_HANDLE), misuse, "in that order");
    check_refused(scene.record_plan(VK_NULL_HANDLE), misuse, "in that order");
    check_refused(scene.record(VK_NULL_HANDLE, 0, whole_view, 1), misuse, "number 1");
    check_refused(scene.record(VK_NULL_HANDLE, 0, {}), misuse, "positive");
    CHECK(volume_of(live.frame({.level = 16, .cull = false})) ==
          doctest::Approx(ball_volume).epsilon(0.01));
    check_refused(scene.record_second_pass(VK_NULL_HANDLE, {}), misuse, "occlusion");

    ok(scene.set(kept, {round, at({0, 0, 0}, {1, 0, 1})}));
    CHECK(live.frame(whole_view).report.triangles() == 0);
    ok(scene.set(kept, {round}));
    CHECK(live.frame(view_of(glm::dmat4(std::nan("")))).report.triangles() == 0);
}

}  // namespace patchloom::test
