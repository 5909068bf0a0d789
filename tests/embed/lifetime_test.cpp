#include <future>

#include "embed/watched_vulkan.hpp"
#include "support/scene.hpp"

namespace patchloom::test {
namespace {

gpu::Tessellator watched(std::uint32_t frames_in_flight) {
    return ok(gpu::Tessellator::create(watched_context(), {.frames_in_flight = frames_in_flight}));
}

/// Makes one of everything, and gives the first error.
std::optional<Error> make_everything(const Result<gpu::Tessellator>& tessellator) {
    const PatchSet set = torus(3, 3);
    if (!tessellator) {
        return tessellator.error();
    }
    const auto fixed = tessellator->create_surface(set, {.level = 2});
    if (!fixed) {
        return fixed.error();
    }
    auto live = gpu::LiveSurface::create(
        *tessellator, set,
        {.pipeline = pipelines_here().back(), .max_vertices = 100, .timestamps = true});
    if (!live) {
        return live.error();
    }
    Status resized = Done{};
    ok(shared_device().run([&](VkCommandBuffer commands) {
        live->record_upload(commands);
        resized = live->resize(commands, 200);
        ok(live->record(commands, 0, whole_view));
    }));
    CHECK(live->report(0).visible_patches == set.patches().size());
    return resized ? std::nullopt : std::optional(resized.error());
}

/// Fails each of the work's first calls in turn.
void fail_each_call(int calls, const std::function<std::optional<Error>()>& work) {
    const int objects = watch().objects;
    for (int call = 0; call < calls; ++call) {
        CAPTURE(call);
        const bool lost = call % 3 == 0;
        watch().failing_call = watch().calls + call;
        watch().failure = lost ? VK_ERROR_DEVICE_LOST : VK_ERROR_OUT_OF_DEVICE_MEMORY;
        CHECK(work().value_or(Error{}).code ==
              (lost ? ErrorCode::device_lost : ErrorCode::out_of_memory));
        CHECK(watch().objects == objects);
    }
}

}  // namespace

TEST_CASE("any call may run out of memory or lose the device, and nothing leaks") {
    const auto fresh = [] {
        return gpu::Tessellator::create(watched_context(),
                                        {.frames_in_flight = 1, .force_staging = true});
    };
    fail_each_call(8, [&] { return make_everything(fresh()); });

    // Pipelines are slow to make and all made alike, so the rest keep theirs.
    const Result<gpu::Tessellator> warm = fresh();
    const auto one_frame = [&] {
        auto error = make_everything(warm);
        warm->begin_frame();
        return error;
    };
    CHECK_FALSE(one_frame());
    const int before = watch().calls;
    CHECK_FALSE(one_frame());
    CHECK(watch().calls - before > 50);
    fail_each_call(watch().calls - before, one_frame);
}

TEST_CASE("a steady frame allocates nothing, and nothing ever submits or waits") {
    const PatchSet set = torus(4, 4);
    const gpu::Tessellator tessellator = watched(2);
    const gpu::Surface fixed = ok(tessellator.create_surface(set, {.level = 3}));
    const gpu::LiveSurface live = ok(gpu::LiveSurface::create(tessellator, set, {.uvs = true}));
    const glm::mat4 instance(1);

    watch().drop_commands = true;
    const std::pair before(watch().calls.load(), heap_allocations());
    const std::uint32_t frame = tessellator.begin_frame();
    tessellator.record(VK_NULL_HANDLE, fixed);
    fixed.draw(VK_NULL_HANDLE);
    const bool recorded = live.record_points(VK_NULL_HANDLE, 0, set.points()) &&
                          live.record_instances(VK_NULL_HANDLE, 0, {&instance, 1}) &&
                          live.record(VK_NULL_HANDLE, frame, whole_view);
    live.draw(VK_NULL_HANDLE);
    const std::uint32_t triangles = live.report(frame).triangles;
    const std::pair after(watch().calls.load(), heap_allocations());
    watch().drop_commands = false;

    CHECK(recorded);
    CHECK(triangles == 0);
    CHECK(before.second > 0);
    CHECK((before == after));
    CHECK(watch().submits_and_waits == 0);
}

TEST_CASE(
    "a scene records as many commands for 500 prototypes as for one, and steadily allocates "
    "nothing") {
    const gpu::Tessellator tessellator = watched(1);
    std::vector<int> commands;
    for (const int prototypes : {1, 500}) {
        Assembly model;
        for (int i = 0; i < prototypes; ++i) {
            model.parts.push_back({shared(torus(3, 3)), at({0, 0, 3.0 * i})});
        }
        TestScene live(model, {}, tessellator);
        const gpu::View view{.level = 2, .cull = false};
        CHECK(live.settled(view).report.cut.visible_patches == 9 * prototypes);

        watch().drop_commands = true;
        const std::uint32_t frame = tessellator.begin_frame();
        const std::pair before(watch().calls.load(), heap_allocations());
        const int first = watch().commands;
        const bool recorded =
            live.scene.record(VK_NULL_HANDLE, frame, view) && live.scene.draw(VK_NULL_HANDLE);
        const std::pair after(watch().calls.load(), heap_allocations());
        watch().drop_commands = false;
        commands.push_back(watch().commands - first);
        CHECK(recorded);
        CHECK((before == after));
    }
    CHECK(commands[0] > 0);
    CHECK(commands[0] == commands[1]);
}

TEST_CASE(
    "a scene that runs out of memory as it grows leaks nothing, and goes on once there is some") {
    const gpu::Tessellator tessellator = watched(1);
    const auto ring = shared(torus(3, 3));
    const gpu::View view{.level = 2, .cull = false};
    TestScene({{{ring}}}, {}, tessellator).frame(view);
    tessellator.begin_frame();
    const int objects = watch().objects;
    for (int call = 0; call < 40; call += 3) {
        CAPTURE(call);
        {
            TestScene live({{{ring}}}, {.first_vertices = 1000}, tessellator);
            live.frame(view);
            ok(live.scene.add(Assembly{{{ring, at({0, 0, 3})}}}));
            watch().failing_call = watch().calls + call;
            watch().failure = VK_ERROR_OUT_OF_HOST_MEMORY;
            const std::uint32_t frame = tessellator.begin_frame();
            ok(shared_device().run([&](VkCommandBuffer commands) {
                const Status recorded = live.scene.record(commands, frame, view);
                CHECK((recorded || recorded.error().code == ErrorCode::out_of_memory));
            }));
            watch().failing_call = -1;
            CHECK(live.frame(view).report.cut.visible_patches == 18);
        }
        tessellator.begin_frame();
        CHECK(watch().objects == objects);
    }
}

TEST_CASE("a surface destroyed in flight is kept for just the frames in flight") {
    const gpu::Tessellator tessellator = watched(3);
    std::optional fixed = ok(tessellator.create_surface(torus(4, 4)));
    std::optional live = ok(gpu::LiveSurface::create(tessellator, torus(4, 4)));
    const int with_both = watch().objects;
    ok(shared_device().run([&](VkCommandBuffer commands) {
        tessellator.record(commands, *fixed);
        live->record_upload(commands);
        ok(live->record(commands, tessellator.begin_frame(), whole_view));
        fixed.reset();
        live.reset();
        tessellator.begin_frame();
        tessellator.begin_frame();
    }));
    CHECK(watch().objects == with_both);
    CHECK(tessellator.begin_frame() == 1);
    CHECK(watch().objects < with_both - 10);
}

TEST_CASE("resizing in flight keeps the points and instances as they were moved") {
    const PatchSet set = set_of(ball());
    std::vector<glm::dvec3> points(set.points().begin(), set.points().end());
    for (glm::dvec3& point : points) {
        point.z *= 2;
    }
    const glm::mat4 wide = glm::scale(glm::mat4(1), {1.5F, 1, 1});
    Live live(set, {.max_vertices = 50}, watched(1));
    const Frame frame = live.frame({.level = 30, .cull = false}, [&](VkCommandBuffer commands) {
        ok(live.surface.record_points(commands, 0, points));
        ok(live.surface.record_instances(commands, 0, {&wide, 1}));
        ok(live.surface.record(commands, 0, whole_view));
        ok(live.surface.resize(commands, 100));
        ok(live.surface.resize(commands, 8 * 31 * 31));
    });
    CHECK(frame.report.coarsening == 1);
    CHECK(check_solid(frame.mesh).volume == doctest::Approx(3 * 4.19).epsilon(0.01));
    check_refused(Live(set).surface.resize(VK_NULL_HANDLE, 9), ErrorCode::invalid_argument,
                  "frames_in_flight");
}

TEST_CASE("threads may create and destroy surfaces while another records frames") {
    const PatchSet set = torus(5, 4);
    {
        const gpu::Tessellator tessellator = watched(2);
        const Live live(set, {}, tessellator);
        std::atomic<int> made = 0;
        std::vector<std::future<void>> threads(3);
        for (std::future<void>& thread : threads) {
            thread = std::async(std::launch::async, [&] {
                for (int i = 0; i < 20; ++i) {
                    made += tessellator.create_surface(set, {.level = 2}) &&
                                    gpu::LiveSurface::create(tessellator, set, {.max_vertices = 1})
                                ? 1
                                : 0;
                }
            });
        }
        const Mesh first = live.frame(whole_view).mesh;
        for (int i = 0; i < 20; ++i) {
            tessellator.begin_frame();
            check_same(first, live.frame(whole_view).mesh);
        }
        threads.clear();
        CHECK(made == 60);
    }
    CHECK(watch().objects == 0);
}

TEST_CASE("the query names only optional features, and gives a context for them") {
    const gpu::Context& open = shared_device().context();
    gpu::Support support =
        ok(gpu::query_support(open.get_instance_proc_addr, open.instance, open.physical_device));
    CHECK(support.max_binding_bytes >= 1U << 27);
    CHECK(support.context.tessellation_shader == (support.features.tessellationShader == VK_TRUE));
    check_refused(gpu::Tessellator::create(support.context), ErrorCode::invalid_argument,
                  "must be set");
    support.context.device = open.device;
    check_solid(
        Live(sphere(), {}, ok(gpu::Tessellator::create(support.context))).frame(whole_view).mesh);
}

}  // namespace patchloom::test
