#include <algorithm>
#include <cmath>
#include <set>

#include "mesh/hausdorff.hpp"
#include "support/awkward_patches.hpp"
#include "support/distance.hpp"
#include "support/live.hpp"
#include "support/sections.hpp"
#include "support/trimmed_faces.hpp"
#include "support/vulkan.hpp"
#include "test_gpu_spirv.hpp"

namespace patchloom::test {
namespace {

/// Between a one-patch mesh and the surface, both ways, wherever that is seen. A distance counts as
/// the most pixels that it could span there.
double pixel_error(const PatchSet& set, Mesh mesh, const gpu::View& view,
                   const glm::dmat4& instance) {
    for (glm::vec3& position : mesh.positions) {
        position = glm::inverse(instance) * glm::dvec4(position, 1);
    }
    mesh.origin = set.origin();
    mesh.patches = {{.triangle_count = static_cast<std::uint32_t>(mesh.triangles.size())}};
    const glm::dmat4 rows = glm::transpose(glm::dmat4(view.view_projection) * instance);
    return distance_between(set, mesh, 0.9 * view.pixels, [&](const glm::dvec3& point) {
        const glm::dvec4 clip = glm::dvec4(point - set.origin(), 1) * rows;
        if (std::max({std::abs(clip.x), std::abs(clip.y), clip.z}) > clip.w || clip.z < 0) {
            return 1e-30;
        }
        const auto slope = [&](int k) {
            return glm::dvec3(rows[k] - clip[k] / clip.w * rows[3]) *
                   (view.viewport[k] / (2 * clip.w));
        };
        const double mean = (glm::dot(slope(0), slope(0)) + glm::dot(slope(1), slope(1))) / 2;
        return std::sqrt(
            mean + std::hypot(glm::dot(slope(0), slope(0)) - mean, glm::dot(slope(0), slope(1))));
    });
}

}  // namespace

TEST_CASE("a live mesh of a loft is closed") {
    for (const PatchSet& set : lofted_solids()) {
        for (const float pixels : {20.0F, 0.1F}) {
            CHECK(ok(inspect(Live(set).frame(view_of(whole_view.view_projection, pixels)).mesh))
                      .closed());
        }
    }
}

TEST_CASE("twisted and thin patches are within the tolerance, and none of their triangles folds") {
    std::vector<PatchSet> sets = lofted_solids();
    sets.push_back(
        ok(loft(Sections{{polygon(4, 1.3, -1, 20)}, {polygon(9, 1, 1)}}, {.solid = true})));
    for (const PatchSet& set : sets) {
        const Live live(set, {.max_vertices = 100'000});
        const Mesh fine = ok(tessellate(set, {.tolerance = 3e-4}));
        const TriangleTree surface(fine.positions, fine.triangles);
        for (const float tolerance : {0.1F, 0.03F, 0.01F}) {
            const Mesh mesh = live.frame({.tolerance = tolerance, .cull = false}).mesh;
            CHECK(ok(inspect(mesh)).triangles_against_normals == 0);
            CHECK(surface.hausdorff_bound({mesh.positions, mesh.triangles}, 0.9 * tolerance, 9)
                      .value() <= 1.05 * tolerance + 3e-4);
        }
    }
}

TEST_CASE("trimmed faces refine with the view, and stay closed") {
    for (const PatchSet& set : {ok(trimmed_patches(bored_block())), patched_globe()}) {
        const Live live(set);
        const Frame coarse = live.frame(view_of(whole_view.view_projection, 4));
        const Frame fine = live.frame(view_of(whole_view.view_projection, 0.01F));
        CHECK(fine.mesh.triangles.size() > 2 * coarse.mesh.triangles.size());
        check_solid(coarse.mesh);
        CHECK(check_solid(fine.mesh).volume ==
              doctest::Approx(ok(inspect(ok(cpu::tessellate(set, {.tolerance = 1e-4})))).volume)
                  .epsilon(1e-3));
    }
}

TEST_CASE("a live mesh is closed and sound at any fineness") {
    Random random(40);
    for (const gpu::Tessellator& tessellator : tessellators()) {
        for (const PatchSet& set :
             {torus(7, 5), sphere(), set_of(ball()), set_of(pillow(1, random))}) {
            const Live live(set, {}, tessellator);
            std::uint32_t fewer = 0;
            for (const float pixels : {60.0F, 2.0F, 0.02F}) {
                const Frame frame = live.frame(view_of(whole_view.view_projection, pixels));
                check_solid(frame.mesh);
                CHECK(frame.report.visible_patches == set.patches().size());
                CHECK(frame.report.triangles >= std::exchange(fewer, frame.report.triangles));
            }
        }
    }
}

TEST_CASE("the error on screen is within the pixels asked for, from any camera") {
    for (std::uint32_t seed = 0; seed < 4 * awkward_kinds; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const PatchSet set =
            set_of({awkward_patch(static_cast<Awkward>(seed % awkward_kinds), random)});
        const glm::mat4 instance = glm::scale(glm::dmat4(1), random.point(2) + glm::dvec3(0.1));
        const Live live(set, {.instances = {&instance, 1}, .uvs = true});
        const glm::dvec3 on_it = glm::dmat3(instance) *
                                 (surface_point(set, set.patches()[0], {0.4, 0.6}) - set.origin());
        for (const glm::dmat4& projection :
             {perspective(0.2), perspective(100, 0.2), orthographic(1.5)}) {
            const gpu::View view = view_of(
                projection *
                    looking(on_it + random.between(0.4, 4) * glm::normalize(random.point(1)),
                            on_it),
                3);
            const Frame frame = live.frame(view);
            CHECK(frame.report.visible_patches == 1);
            CHECK(pixel_error(set, frame.mesh, view, instance) <= view.pixels);
        }
    }
}

TEST_CASE("a level or a tolerance may stand in for the pixels, and culling may be off") {
    const PatchSet set = sphere();
    const Mesh plain = ok(tessellate(set, {.level = 7}));
    CHECK((Live(set).frame({.level = 7, .cull = false}).mesh.triangles == plain.triangles));

    const glm::mat4 tenfold = glm::scale(glm::mat4(1), glm::vec3(10));
    const Mesh mesh =
        Live(set, {.instances = {&tenfold, 1}}).frame({.tolerance = 0.01F, .cull = false}).mesh;
    float deepest = 0;
    for (const glm::uvec3& t : mesh.triangles) {
        deepest = std::max(
            deepest,
            10 - glm::length(mesh.positions[t.x] + mesh.positions[t.y] + mesh.positions[t.z]) / 3);
    }
    CHECK(deepest <= 0.01F);
    CHECK(deepest > 0.0005F);
}

TEST_CASE("the mesh is cut for another camera on request") {
    const Live live(torus(12, 8));
    const gpu::View close = view_of(perspective() * looking({5, 0, 1}, {3, 0, 0}));
    gpu::View aside = whole_view;
    aside.cut_for = close.view_projection;
    check_same(live.frame(aside).mesh, live.frame(close).mesh);
}

TEST_CASE("instances may be mirrored, unevenly scaled or hidden") {
    const glm::mat4 stretched = glm::scale(glm::translate(glm::mat4(1), {2, 0, 0}), {-1, 0.5, 3});
    const std::array<glm::mat4, 3> instances{glm::translate(glm::mat4(1), {-2, 0, 0}), stretched,
                                             glm::mat4(0)};
    const Live live(sphere(), {.instances = instances});
    const Frame frame = live.frame(view_of(whole_view.view_projection, 0.05F));
    CHECK(check_solid(frame.mesh).volume == doctest::Approx(2.5 * 4.18879).epsilon(2e-3));
    float worst = 0;
    for (std::size_t i = 0; i < frame.mesh.positions.size(); ++i) {
        const glm::vec3& p = frame.mesh.positions[i];
        const glm::vec3 gradient =
            p.x < 0 ? p + glm::vec3(2, 0, 0) : (p - glm::vec3(2, 0, 0)) / glm::vec3(1, 0.25, 9);
        worst = std::max(worst, glm::distance(frame.mesh.normals[i], glm::normalize(gradient)));
    }
    CHECK(worst < 8e-4F);

    const auto show_third = [&](VkCommandBuffer commands) {
        ok(live.surface.record_instances(commands, 2, {&stretched, 1}));
    };
    CHECK(live.frame(whole_view, show_third).report.visible_patches == 24);
}

TEST_CASE("culling drops what is out of sight, and changes nothing else") {
    // With parallel rays, a wider picture at the same scale changes only what is culled.
    const Live live(torus(12, 8));
    const glm::dmat4 from_above = looking({3, 0, 9}, {3, 0, 0});
    const Frame narrow = live.frame({orthographic(1) * from_above, {100, 100}, 1});
    const Frame wide = live.frame({orthographic(8) * from_above, {800, 800}, 1});
    CHECK(wide.report.visible_patches == 96);
    CHECK(narrow.report.visible_patches > 8);
    CHECK(narrow.report.visible_patches < 40);

    // A patch that is off to the side may relax, so compare what both pictures show.
    const auto shown = [](const Mesh& mesh) {
        std::set<std::array<float, 3>> points;
        for (const glm::vec3& p : mesh.positions) {
            if (glm::distance(glm::vec2(p), {3, 0}) < 1) {
                points.insert({p.x, p.y, p.z});
            }
        }
        return points;
    };
    CHECK((shown(narrow.mesh) == shown(wide.mesh)));
    CHECK(live.frame(view_of(perspective() * looking({9, 0, 0}, {10, 0, 0}))).report.triangles ==
          0);
}

TEST_CASE("the convex hull culls what a box would keep") {
    const PatchSet slanted = set_of({patch_from(
        3, 3, [](double u, double v) { return glm::dvec3(10 * u, 10 - 10 * u + v, 0); })});
    const glm::dmat4 along_it = glm::lookAt(glm::dvec3(2, 2, 5), {2, 2, 0}, {-1, 1, 0});
    CHECK(Live(slanted).frame(view_of(orthographic(1) * along_it)).report.visible_patches == 0);
}

TEST_CASE("a frame that does not fit is coarsened, whole, and says what it wanted") {
    const PatchSet set = torus(9, 6);
    const gpu::View fine = view_of(whole_view.view_projection, 0.02F);
    const std::uint32_t wanted = Live(set).frame(fine).report.vertices;
    for (const std::uint32_t room : {1U, 300U, 2000U, wanted - 1, wanted}) {
        CAPTURE(room);
        const Live live(set, {.max_vertices = room}, tessellators()[room % 2]);
        const Frame frame = live.frame(fine);
        check_solid(frame.mesh);
        CHECK(frame.report.vertices <= std::max(room, 5 * 54U));
        CHECK(frame.report.vertices > room / 2);
        CHECK(frame.report.wanted_vertices == wanted);
        CHECK((frame.report.coarsening > 1) == (room < wanted));
    }
}

TEST_CASE(
    "a patch that needs over 512 segments is cut in tiles, and stays closed and within the error") {
    // From just above its surface, looking along it.
    const gpu::View grazing =
        view_of(perspective(1e-4) * looking({0.6, 0.55, 0.585}, {1, 0, 0.62}), 0.25F);
    gpu::View all_round = grazing;
    all_round.cull = false;
    for (const gpu::Tessellator& tessellator : tessellators()) {
        const Live live(sphere(), {.max_vertices = 1 << 20, .uvs = true}, tessellator);
        const Frame whole = live.frame(all_round);
        CHECK(whole.report.coarsening == 1);
        CHECK(whole.report.visible_patches == 8);
        check_solid(whole.mesh);
        CHECK(live.frame(grazing).report.vertices < whole.report.vertices / 2);
    }
    const PatchSet dome = set_of({patch_from(
        3, 3, [](double u, double v) { return glm::dvec3(u, v, u * (1 - u) + v * v); })});
    const glm::dvec3 on_it = surface_point(dome, dome.patches()[0], {0.4, 0.6});
    const gpu::View close = view_of(
        perspective(1e-5) * looking(on_it + glm::dvec3(0, 0, 3e-4), on_it + glm::dvec3(0.1, 0, 0)),
        1);
    const Frame frame = Live(dome, {.uvs = true}).frame(close);
    CHECK(frame.report.coarsening == 1);
    CHECK(pixel_error(dome, frame.mesh, close, glm::dmat4(1)) <= close.pixels);
    const auto is_fine = [&](const glm::uvec3& t) {
        return glm::distance(frame.mesh.uvs[t.x], frame.mesh.uvs[t.y]) +
                   glm::distance(frame.mesh.uvs[t.y], frame.mesh.uvs[t.z]) <
               2.0F / 1024;
    };
    CHECK(std::ranges::any_of(frame.mesh.triangles, is_fine));
}

TEST_CASE("tiles are coarsened or given up when there is no room, and no cap on a rate is silent") {
    gpu::View view = view_of(perspective(1e-4) * looking({0.6, 0.55, 0.582}, {1, 0, 0.62}), 0.25F);
    view.cull = false;
    for (const std::uint32_t room : {500U, 40'000U}) {
        const Frame frame = Live(sphere(), {.max_vertices = room}).frame(view);
        check_solid(frame.mesh);
        CHECK(frame.report.coarsening > 1);
        CHECK(frame.report.wanted_vertices > room);
    }
    const PatchSet trough = set_of(
        {patch_from(2, 1, [](double u, double v) { return glm::dvec3(u, v, u == 0.5 ? -1 : 0); })});
    const Live live(trough);
    CHECK(live.frame({.tolerance = 1e-7F, .cull = false}).report.coarsening == 1);
    const gpu::FrameReport capped = live.frame({.tolerance = 1e-9F, .cull = false}).report;
    CHECK(capped.coarsening > 2);
    CHECK(capped.wanted_vertices == capped.vertices);
}

TEST_CASE("a frame that is recorded before the upload does no harm") {
    const auto surface =
        ok(gpu::LiveSurface::create(tessellators()[0], sphere(), {.max_vertices = 5000}));
    ok(shared_device().run(
        [&](VkCommandBuffer commands) { ok(surface.record(commands, 0, whole_view)); }));
    CHECK(surface.report(0).vertices <= 5000);
    ok(shared_device().run([&](VkCommandBuffer commands) {
        surface.record_upload(commands);
        ok(surface.record(commands, 0, whole_view));
    }));
    check_solid(ok(gpu::read_back(shared_device(), surface, surface.report(0))));
}

TEST_CASE("many items are all counted once") {
    std::vector<glm::mat4> instances;
    instances.reserve(900);
    for (int i = 0; i < 900; ++i) {
        instances.push_back(glm::scale(
            glm::translate(glm::mat4(1), glm::vec3(glm::ivec3(i % 30 - 15, i / 30 - 15, 0)) / 5.0F),
            glm::vec3(0.02F)));
    }
    const Frame frame =
        Live(torus(5, 4), {.instances = instances}, tessellators()[1]).frame(whole_view);
    CHECK(frame.report.visible_patches == 18000);
    check_solid(frame.mesh);
}

TEST_CASE("points move from the host or from its own shader, and the bound follows them") {
    const PatchSet set = set_of(ball());
    const Live live(set);
    const gpu::View view = view_of(perspective() * looking({12, 0, 0}), 0.1F);
    const Frame round = live.frame(view);
    std::vector<glm::dvec3> points(set.points().begin(), set.points().end());
    for (glm::dvec3& point : points) {
        point.z *= 2;
    }
    const Frame tall = live.frame(view, [&](VkCommandBuffer commands) {
        ok(live.surface.record_points(commands, 0, points));
        check_refused(live.surface.record_points(commands, 1, points), ErrorCode::invalid_argument,
                      "no room");
    });
    CHECK(check_solid(tall.mesh).volume == doctest::Approx(2 * 4.19).epsilon(0.01));
    CHECK(tall.report.triangles > round.report.triangles);

    const demo::Vulkan vulkan(shared_device().context());
    const demo::OneBufferShader shader(
        vulkan, spirv::double_height_comp, 0,
        {live.surface.points().buffer, 0, live.surface.points().size}, 0);
    check_same(tall.mesh, live.frame(view,
                                     [&](vk::CommandBuffer commands) {
                                         live.surface.record_upload(commands);
                                         shader.bind(commands);
                                         commands.dispatch(
                                             2 * static_cast<std::uint32_t>(points.size()), 1, 1);
                                     })
                              .mesh);
}

TEST_CASE("frames in flight keep their own views and reports") {
    const Live live(
        torus(6, 4), {.timestamps = true},
        ok(gpu::Tessellator::create(shared_device().context(), {.frames_in_flight = 3})));
    CHECK(live.surface.report(1).triangles == 0);
    ok(shared_device().run([&](VkCommandBuffer commands) {
        for (const std::uint32_t frame : {3U, 4U, 5U}) {
            ok(live.surface.record(commands, frame,
                                   view_of(whole_view.view_projection,
                                           std::pow(0.25F, static_cast<float>(frame) - 4))));
        }
        check_refused(live.surface.record(commands, 0, {}), ErrorCode::invalid_argument,
                      "positive");
    }));
    CHECK(live.surface.report(3).triangles < live.surface.report(4).triangles);
    CHECK(live.surface.report(4).triangles < live.surface.report(5).triangles);
    CHECK(live.surface.report(5).times.has_value());
}

TEST_CASE("what a device cannot do is refused clearly") {
    check_refused(gpu::LiveSurface::create(tessellators()[1], sphere(),
                                           {.pipeline = gpu::Pipeline::tessellation}),
                  ErrorCode::no_device, "lacks tessellation shaders");
    const gpu::Tessellator small =
        ok(gpu::Tessellator::create(shared_device().context(), {.max_batch_bytes = 20000}));
    check_refused(gpu::LiveSurface::create(small, torus(20, 20)), ErrorCode::limit_exceeded,
                  "several live surfaces");
}

}  // namespace patchloom::test
