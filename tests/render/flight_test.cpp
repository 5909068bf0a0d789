// Flies round and into closed models, and compares each frame with a dense mesh's. The canvas takes
// 16 samples a pixel, and one wrong sample fails the test.
#include <cmath>

#include "render/studio.hpp"
#include "support/sections.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

demo::Source source_of(const std::optional<demo::DrawingStages>& stages) {
    demo::Source source;
    source.stages = stages;
    return source;
}

struct Shot {
    demo::Camera camera;
    bool cuts_surface = false;  ///< Where the near plane cuts is not held to a pixel.
};

std::vector<Shot> round_and_into(const glm::dvec3& inside) {
    std::vector<Shot> shots;
    for (int step = 0; step < 4; ++step) {
        const glm::dvec3 way(std::cos(1.7 * step), std::sin(1.7 * step), 0.9 - 0.6 * step);
        shots.push_back({demo::camera_from(looking(inside + (4.5 - 0.6 * step) * way, inside),
                                           step == 1 ? orthographic(2) : perspective())});
    }
    shots.push_back(
        {demo::camera_from(looking(inside + glm::dvec3(0.2, 0, 1.4), inside), perspective(0.6)),
         true});
    shots.push_back(
        {demo::camera_from(looking(inside + glm::dvec3(0.1, 0.1, 0.2), inside), perspective())});
    shots.push_back({demo::camera_from(
        looking(inside + glm::dvec3(0, 0, 0.5), inside + glm::dvec3(0, 1, 0.6)), perspective())});
    return shots;
}

std::vector<demo::Picture> dense_pictures(const Studio& studio, const PatchSet& set,
                                          const std::vector<Shot>& shots) {
    const gpu::Surface dense = ok(tessellators()[0].create_surface(set, {.tolerance = 4e-4}));
    const demo::Painter painter(studio.vulkan, studio.canvas, studio.finish);
    std::vector<demo::Picture> pictures;
    pictures.reserve(shots.size());
    for (const Shot& shot : shots) {
        pictures.push_back(studio.shoot([&](VkCommandBuffer commands) {
            tessellators()[0].record(commands, dense);
            studio.canvas.begin(commands);
            painter.draw(commands, shot.camera,
                         [&](const auto& /*options*/) { dense.draw(commands); });
        }));
    }
    return pictures;
}

demo::Picture picture_of(const Studio& studio, const gpu::LiveSurface& live,
                         const std::optional<demo::DrawingStages>& stages,
                         const demo::Camera& camera, gpu::View view) {
    const demo::Painter painter(studio.vulkan, studio.canvas, studio.finish, source_of(stages));
    view.view_projection = camera.view_projection;
    return studio.shoot([&](VkCommandBuffer commands) {
        live.record_upload(commands);
        ok(live.record(commands, 0, view));
        studio.canvas.begin(commands);
        painter.draw(commands, camera,
                     [&](const auto& options) { live.draw(commands, options.layout); });
    });
}

int pixels_unlike(const demo::Picture& a, const demo::Picture& b) {
    int count = 0;
    for (std::size_t i = 0; i < a.pixels.size(); ++i) {
        count += glm::distance(glm::vec4(a.pixels[i]), glm::vec4(b.pixels[i])) > 12 ? 1 : 0;
    }
    return count;
}

/// `set` is drawn as an instance, and must look like `placed`. Returns the most vertices in a
/// frame.
std::uint32_t fly(const PatchSet& set, const glm::mat4& instance, const PatchSet& placed,
                  const glm::dvec3& inside, const std::vector<float>& errors,
                  const std::optional<gpu::Displacement>& displacement = {}) {
    const Studio studio;
    const std::vector<Shot> shots = round_and_into(inside);
    const std::vector<demo::Picture> references = dense_pictures(studio, placed, shots);
    CHECK(seen_at(references.front(), glm::ivec2(size / 2)) == Seen::front);
    CHECK(seen_at(references.back(), glm::ivec2(size / 2)) == Seen::back);

    std::uint32_t busiest = 0;
    const std::vector<Way> ways = ways_here();
    for (std::size_t way = 0; way < ways.size(); ++way) {
        const gpu::LiveSurface live =
            ok(gpu::LiveSurface::create(tessellators()[0], set,
                                        {.pipeline = ways[way].pipeline,
                                         .instances = {&instance, 1},
                                         .fractional_spacing = ways[way].fractional_spacing,
                                         .displacement = displacement}));
        const demo::Painter painter(studio.vulkan, studio.canvas, studio.finish,
                                    source_of(demo::drawing_stages(live)));
        for (std::size_t i = 0; i < shots.size(); ++i) {
            const float pixels = errors[(i + way) % errors.size()];
            INFO("way ", way, ", shot ", i, ", pixels ", pixels);
            const demo::Picture picture = studio.shoot([&](VkCommandBuffer commands) {
                live.record_upload(commands);
                ok(live.record(commands, 0,
                               {shots[i].camera.view_projection, glm::vec2(size), pixels}));
                studio.canvas.begin(commands);
                painter.draw(commands, shots[i].camera,
                             [&](const auto& options) { live.draw(commands, options.layout); });
            });
            busiest = std::max(busiest, live.report(0).vertices);
            CHECK(wrong_pixels(picture, references[i], static_cast<int>(std::ceil(pixels)),
                               !shots[i].cuts_surface) == 0);
        }
    }
    return busiest;
}

}  // namespace

TEST_CASE("a point that is not a number spoils only its own patches, in every pipeline") {
    const Studio studio;
    const PatchSet set = set_of(ball());
    const demo::Camera camera = demo::camera_from(looking({3, 1, 1}), perspective());
    const auto hidden =
        std::ranges::min_element(set.points(), {}, [](const glm::dvec3& p) { return p.x; });
    for (const gpu::Pipeline pipeline : pipelines_here()) {
        const auto live = ok(gpu::LiveSurface::create(
            tessellators()[0], set, {.pipeline = pipeline, .max_vertices = 5000}));
        const demo::Painter painter(studio.vulkan, studio.canvas, studio.finish,
                                    source_of(demo::drawing_stages(live)));
        for (const glm::dvec3 bad : {glm::dvec3(std::nan("")), glm::dvec3(-HUGE_VAL, 0, 0)}) {
            const demo::Picture picture = studio.shoot([&](VkCommandBuffer commands) {
                live.record_upload(commands);
                ok(live.record_points(commands,
                                      static_cast<std::uint32_t>(hidden - set.points().begin()),
                                      {&bad, 1}));
                ok(live.record(commands, 0, {camera.view_projection, glm::vec2(size)}));
                studio.canvas.begin(commands);
                painter.draw(commands, camera,
                             [&](const auto& options) { live.draw(commands, options.layout); });
            });
            CHECK(seen_at(picture, glm::ivec2(size / 2)) == Seen::front);
        }
    }
}

TEST_CASE("no crack or back face shows on a rational sphere, nor on a torus") {
    fly(sphere(), glm::mat4(1), sphere(), {0, 0, 0}, {1, 3});
    fly(torus(9, 8), glm::mat4(1), torus(9, 8), {2.7, 0, 0}, {1, 2});
}

TEST_CASE("nor on a mirrored, stretched instance with creases and mixed degrees") {
    Random random(50);
    Patches patches = pillow(2, random);
    patches[1] = elevated(patches[1]);
    const glm::mat4 instance = glm::scale(glm::mat4(1), {-1.2F, 0.8F, 1});
    const Patches placed = moved(patches, [&](glm::dvec3 p) { return glm::dmat3(instance) * p; });
    Patches outward;
    std::transform(placed.begin(), placed.end(), std::back_inserter(outward), reversed);
    fly(set_of(patches), instance, set_of(outward), {0, 0, 0}, {1, 3});
}

TEST_CASE("nor where a loft's wall meets its caps") {
    const PatchSet set =
        ok(loft(Sections{{polygon(4, 1.3, -1, 20)}, {polygon(9, 1, 1)}}, {.solid = true}));
    fly(set, glm::mat4(1), set, {0, 0, 0}, {0.9F, 3});
}

TEST_CASE("nor between the cells of trimmed faces, curved or flat") {
    fly(patched_globe(), glm::mat4(1), patched_globe(), {0, 0, 0}, {1, 0.05F});
    const PatchSet rod = *ok(read_model(PATCHLOOM_FUZZ_FOLDER "/seeds/step-rod")).parts[0].patches;
    // The finer needs tiles. Coarse snapping turns its slivers over where the picture's edge clips
    // them.
    fly(rod, glm::mat4(1), rod, {0, 0, 1}, {1, snaps_coarsely() ? 0.1F : 0.003F});
}

TEST_CASE("every pipeline draws within half a pixel, by a measure that sees an error of one") {
    Studio studio;
    studio.finish.fragment_shader = spirv::off_sphere_frag;
    for (const PatchSet& set : {sphere(), patched_globe()}) {
        for (const Way& way : ways_here()) {
            const auto live =
                ok(gpu::LiveSurface::create(tessellators()[0], set,
                                            {.pipeline = way.pipeline,
                                             .max_vertices = 200'000,
                                             .fractional_spacing = way.fractional_spacing}));
            const demo::Painter painter(studio.vulkan, studio.canvas, studio.finish,
                                        source_of(demo::drawing_stages(live)));
            const auto red_and_green = [&](const glm::dvec3& eye, float radius) {
                const demo::Camera camera = demo::camera_from(looking(eye), perspective(0.01));
                const glm::mat4 instance = glm::scale(glm::mat4(1), glm::vec3(radius));
                const demo::Picture picture = studio.shoot([&](VkCommandBuffer commands) {
                    live.record_upload(commands);
                    ok(live.record_instances(commands, 0, {&instance, 1}));
                    ok(live.record(commands, 0, {camera.view_projection, glm::vec2(size)}));
                    studio.canvas.begin(commands);
                    painter.draw(commands, camera,
                                 [&](const auto& options) { live.draw(commands, options.layout); });
                });
                return std::pair(
                    std::ranges::count_if(picture.pixels, [](auto p) { return p.r > 0; }),
                    std::ranges::count_if(picture.pixels, [](auto p) { return p.g > 0; }));
            };
            INFO(std::string(demo::name_of(way.pipeline)), ", fractional ", way.fractional_spacing);
            Random random(54);
            for (int shot = 0; shot < 30; ++shot) {
                const double height = 0.03 * std::pow(100, random.between(0, 1));
                CAPTURE(height);
                const auto [red, green] =
                    red_and_green((1 + height) * glm::normalize(random.point(1)), 1);
                CHECK(red == 0);
                CHECK(green > 1000);
            }
            // A pixel is 0.0256 wide at the nearest point of this one.
            CHECK(red_and_green({0, 4, 0}, 1.0256F).first > 1000);
        }
    }
}

TEST_CASE("nor where patches need more than level 64, and their neighbours far less") {
    // One long, wavy face against five that are nearly flat.
    Random random(51);
    Patches patches = moved(pillow(3, random), [](glm::dvec3 p) {
        return p / std::max({std::abs(p.x), std::abs(p.y), std::abs(p.z)});
    });
    for (const std::size_t inner : {5, 10}) {
        patches[0].points[inner].x += 1.5;
    }
    // More than six patches have at level 64, and more than 16 bits can number.
    CHECK(fly(set_of(patches), glm::mat4(1), set_of(patches), {0, 0, 0}, {0.02F}) > 65536);
}

#ifdef PATCHLOOM_HAS_SHADERC
TEST_CASE("nor on a displaced box, whose creases are mitred") {
    Random random(52);
    const auto box = [patches = pillow(1, random)](double half_side) {
        return set_of(moved(patches, [=](glm::dvec3 p) { return half_side * glm::sign(p); }));
    };
    fly(box(0.75), glm::mat4(1), box(1), {0, 0, 0}, {1},
        gpu::Displacement{"float height(Site site) { return 0.25; }", 0.25F, 5});
}
#endif

TEST_CASE("a host's own evaluation or mesh shader works with the GLSL includes") {
    const Studio studio;
    const Shot shot = round_and_into({0, 0, 0}).front();
    for (const auto& [pipeline, code] : {std::pair<gpu::Pipeline, std::span<const std::uint32_t>>(
                                             gpu::Pipeline::tessellation, spirv::own_tese),
                                         {gpu::Pipeline::mesh, spirv::own_mesh}}) {
        if (!can_run(pipeline)) {
            continue;
        }
        const auto live = ok(gpu::LiveSurface::create(
            tessellators()[0], set_of(moved(ball(), [](glm::dvec3 p) { return p / 2.0; })),
            {.pipeline = pipeline}));
        const vk::UniqueShaderModule own = studio.vulkan.shader(code);
        demo::DrawingStages stages = demo::drawing_stages(live).value();
        stages.stages.back().module = *own;
        const demo::Picture picture = picture_of(studio, live, stages, shot.camera, {.level = 9});
        CHECK(wrong_pixels(picture, dense_pictures(studio, set_of(ball()), {shot})[0], 1, true) ==
              0);
    }
}

TEST_CASE("mesh shaders draw the compute pipeline's very triangles") {
    if (!can_run(gpu::Pipeline::mesh)) {
        return;
    }
    Studio studio{.canvas = {demo::Vulkan(shared_device().context()), glm::uvec2(4 * size), 1}};
    studio.finish.fragment_shader = spirv::facets_frag;
    const demo::Camera camera = demo::camera_from(looking({2.4, 1.7, 1.3}), perspective());
    const std::array instances{
        glm::mat4(1),
        glm::scale(glm::translate(glm::mat4(1), {0.9F, 0.9F, 0.9F}), {-0.4F, 0.4F, 0.4F})};
    Random random(53);
    // Poles; creases and uneven rates; and long faces with no inner grid.
    const std::array sets{sphere(), set_of(pillow(3, random)),
                          ok(solids::cylinder({0, 0, -0.7}, {0, 0, 0.7}, 1))};
    for (const PatchSet& set : sets) {
        const auto live = [&](gpu::Pipeline pipeline) {
            return ok(gpu::LiveSurface::create(tessellators()[0], set, {pipeline, instances}));
        };
        const std::array surfaces{live(gpu::Pipeline::compute), live(gpu::Pipeline::mesh),
                                  live(gpu::Pipeline::tessellation)};
        int tessellator_apart = 0;
        for (const gpu::View& view : {gpu::View{.tolerance = 0.05F},
                                      {.tolerance = 0.004F},
                                      {.tolerance = 4e-4F},
                                      {.level = 30}}) {
            std::vector<demo::Picture> pictures;
            pictures.reserve(surfaces.size());
            for (const gpu::LiveSurface& surface : surfaces) {
                pictures.push_back(
                    picture_of(studio, surface, demo::drawing_stages(surface), camera, view));
            }
            INFO("tolerance ", view.tolerance);
            // A vertex that is rounded another way may take a sample from its neighbour.
            CHECK(pixels_unlike(pictures[0], pictures[1]) < 10);
            tessellator_apart += pixels_unlike(pictures[0], pictures[2]);
        }
        // So other diagonals do show, except in the cylinder's quads, which are flat.
        CHECK((tessellator_apart > 1000) == (&set != &sets.back()));
    }
}

TEST_CASE("the comparison sees a missing patch") {
    const Studio studio;
    const std::vector<Shot> shots{round_and_into({0, 0, 0}).front()};
    Patches holed = ball();
    holed.erase(holed.begin());
    CHECK(wrong_pixels(dense_pictures(studio, set_of(holed), shots)[0],
                       dense_pictures(studio, set_of(ball()), shots)[0], 1, true) > 100);
}

}  // namespace patchloom::test
