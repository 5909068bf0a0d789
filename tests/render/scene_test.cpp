// Compares a scene's pictures with and without each kind of culling and sharing.
#include "support/scene.hpp"

#include "render/live_frame.hpp"
#include "render/studio.hpp"

namespace patchloom::test {
namespace {

/// Balls and rings in a block, with a wall across the side toward −x.
Assembly yard() {
    Random random(70);
    const std::array sets{shared(sphere()), shared(torus(16, 10))};
    Assembly model;
    for (int i = 0; i < 100; ++i) {
        const glm::dvec3 cell(i % 4 * (1 + i % 4), i / 4 % 5 - 2, i / 20 % 5 - 2);
        const double size = i % 2 == 0 ? 0.9 : 0.25;
        model.parts.push_back(
            {sets[i % 2], glm::rotate(at(2.5 * cell, {size, i % 3 == 0 ? -size : size, size}),
                                      random.between(0, 6), glm::normalize(random.point(1)))});
    }
    const auto box =
        shared(set_of(moved(pillow(1, random), [](glm::dvec3 p) { return glm::sign(p); })));
    model.parts.push_back({box, at({-3, 0, 0}, {0.1, 9, 9})});
    return model;
}

struct Take {
    demo::Picture picture;
    gpu::SceneReport report;
};

class SceneStudio {
public:
    explicit SceneStudio(const Assembly& model, const gpu::SceneOptions& options = {})
        : live(model, options),
          painter_(studio_.vulkan, studio_.canvas, studio_.finish, demo::Source(live.scene)) {}

    Take shoot(const demo::Camera& camera, gpu::View view, bool settles = false) {
        view.view_projection = camera.view_projection;
        view.viewport = glm::vec2(size);
        if (settles) {
            ok(gpu::settle(shared_device(), live.tessellator, live.scene, view));
        }
        const std::uint32_t slot = live.tessellator.begin_frame();
        ok(shared_device().run([&](VkCommandBuffer commands) {
            demo::LiveFrame{live.scene, studio_.canvas, painter_, camera}.record(commands, slot,
                                                                                 view);
            studio_.canvas.record_read_back(commands);
        }));
        return {studio_.canvas.picture(), live.scene.report(slot)};
    }

    /// The last frame again, with one draw for both its passes.
    Take redraw(const demo::Camera& camera) {
        return {studio_.shoot([&](VkCommandBuffer commands) {
                    studio_.canvas.begin(commands);
                    painter_.draw(commands, camera, [&](gpu::DrawOptions options) {
                        options.both_passes = true;
                        ok(live.scene.draw(commands, options));
                    });
                }),
                {}};
    }

    TestScene live;

private:
    Studio studio_;
    demo::Painter painter_;
};

int pixels_apart(const Take& a, const Take& b) {
    Differences apart;
    for (std::size_t i = 0; i < a.picture.pixels.size(); ++i) {
        if (a.picture.pixels[i] != b.picture.pixels[i]) {
            apart.add(a.picture.pixels[i], b.picture.pixels[i]);
        }
    }
    return apart.count();
}

const demo::Camera before_the_wall = demo::camera_from(looking({-14, 1, 2}), perspective(0.5));
const demo::Camera past_its_edge =
    demo::camera_from(looking({-9, 12, 1}, {4, 2, 0}), perspective(0.5));
const demo::Camera among_them =
    demo::camera_from(looking({2, -3.5, 1.2}, {9, 1, 0}), perspective(0.1));
const demo::Camera in_parallel =
    demo::camera_from(looking({-20, 14, 3}, {0, 2, 0}), orthographic(8));

}  // namespace

TEST_CASE("culling by the frustum or by normal cones changes no pixel") {
    SceneStudio set(yard());
    for (const demo::Camera& camera : {past_its_edge, among_them, in_parallel}) {
        const Take whole = set.shoot(camera, {.pixels = 1, .cull = false, .share = false}, true);
        const Take framed = set.shoot(camera, {.pixels = 1, .share = false});
        const Take facing =
            set.shoot(camera, {.pixels = 1, .cull_back_faces = true, .share = false});
        CHECK(pixels_apart(framed, whole) == 0);
        CHECK(wrong_pixels(facing.picture, whole.picture, 0, true) == 0);
        CHECK(framed.report.cut.visible_patches < whole.report.cut.visible_patches);
        CHECK(facing.report.cut.visible_patches < 0.9 * framed.report.cut.visible_patches);
    }
}

TEST_CASE("sharing moves nothing by more than the error, in every pipeline") {
    for (const gpu::Pipeline pipeline : pipelines_here()) {
        SceneStudio set(yard(), {.pipeline = pipeline});
        for (const demo::Camera& camera : {past_its_edge, among_them}) {
            INFO(std::string(demo::name_of(pipeline)));
            const Take cut = set.shoot(camera, {.pixels = 0.25F, .share = false}, true);
            const Take sharing = set.shoot(camera, {.pixels = 0.25F}, true);
            CHECK(wrong_pixels(sharing.picture, cut.picture, 1, true) == 0);
            CHECK(sharing.report.shared_instances > 20);
            // A rung is up to twice as fine as is needed.
            CHECK(sharing.report.cut.triangles < cut.report.cut.triangles);
            CHECK(sharing.report.triangles() < 2 * cut.report.triangles());
        }
    }
}

TEST_CASE(
    "occlusion changes no pixel, on the first frame or after a cut, and saves what is hidden") {
    for (const gpu::Pipeline pipeline : pipelines_here()) {
        SceneStudio set(yard(), {.pipeline = pipeline});
        for (const bool share : {false, true}) {
            const gpu::View plain{.pixels = 1, .share = share};
            gpu::View occluding = plain;
            occluding.occlusion = true;
            // Each camera starts from the depth of the one before it.
            for (const demo::Camera* camera :
                 {&before_the_wall, &past_its_edge, &before_the_wall, &among_them, &in_parallel}) {
                const Take all = set.shoot(*camera, plain, true);
                CHECK(pixels_apart(set.shoot(*camera, occluding), all) == 0);
                CHECK(pixels_apart(set.redraw(*camera), all) == 0);
                const Take steady = set.shoot(*camera, occluding);
                CHECK(pixels_apart(steady, all) == 0);
                CHECK(steady.report.triangles() <=
                      all.report.triangles() / (camera == &before_the_wall ? 50 : 1));
            }
        }
    }
}

TEST_CASE(
    "what a wall hid is there in the frame that the wall goes, and that frame's mesh is whole") {
    SceneStudio set(yard());
    const gpu::View view{.pixels = 1, .share = false, .occlusion = true};
    set.shoot(before_the_wall, view, true);
    ok(set.live.scene.remove(set.live.scene.parts().back()));
    const Take revealed = set.shoot(before_the_wall, view);
    CHECK(ok(gpu::read_back(shared_device(), set.live.scene)).triangles.size() ==
          revealed.report.triangles());
    CHECK(pixels_apart(revealed, set.shoot(before_the_wall, {.pixels = 1, .share = false})) == 0);
    CHECK(revealed.report.cut.visible_patches > 1000);
}

TEST_CASE("no crack shows between tiles, in any pipeline") {
    // From inside, every pixel must be a back face.
    const demo::Camera camera =
        demo::camera_from(looking({0.6, 0.55, 0.579}, {1, 0, 0.2}), perspective(1e-4));
    for (const Way& way : ways_here()) {
        SceneStudio set({{{shared(sphere())}}},
                        {.pipeline = way.pipeline, .fractional_spacing = way.fractional_spacing});
        const Take shot = set.shoot(camera, {.pixels = 0.2F}, true);
        CHECK(shot.report.cut.coarsening == 1);
        CHECK(std::ranges::all_of(shot.picture.pixels,
                                  [](demo::Pixel pixel) { return pixel.a == 255; }));
    }
}

#ifdef PATCHLOOM_HAS_SHADERC
TEST_CASE("a displaced instance shares a rung only where the displacement is too small to show") {
    const auto set = shared(set_of(ball()));
    TestScene live(
        {{{set}, {set, at({0, 300, 0})}}},
        {.displacement = gpu::Displacement{"float height(Site site) { return 0.05; }", 0.05F, 5}});
    const SceneFrame frame = live.settled(view_of(perspective(0.1, 1e3) * looking({0, -9, 0})));
    CHECK(frame.report.cut_instances == 1);
    CHECK(frame.report.shared_instances == 1);
    CHECK(glm::length(frame.mesh.positions[0]) == doctest::Approx(1.05).epsilon(0.005));
}
#endif

}  // namespace patchloom::test
