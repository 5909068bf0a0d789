#include "check/models.hpp"
#include "check/ray_probe.hpp"
#include "support/least_device.hpp"
#include "support/scene.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

using demo::ProbeRay;

const gpu::View all_of_it{.tolerance = 2e-3F, .cull = false, .share = false};

class TracedScene {
public:
    explicit TracedScene(const Assembly& model, gpu::SceneOptions options = {},
                         const gpu::Tessellator& on = scene_tessellator())
        : live(model, with_rays(std::move(options)), on), probe_(shared_device(), live.scene) {}

    /// Cuts and builds in one submission.
    std::vector<ProbeRay> trace(const gpu::View& view, std::vector<ProbeRay> rays,
                                gpu::RayUpdate update = gpu::RayUpdate::rebuild) {
        const std::uint32_t slot = live.tessellator.begin_frame();
        gpu::RayScene traced;
        ok(shared_device().run([&](VkCommandBuffer commands) {
            ok(live.scene.record(commands, slot, view));
            traced = ok(live.scene.record_rays(commands, update));
        }));
        probe_.trace(traced, rays);
        return rays;
    }

    TestScene live;

private:
    static gpu::SceneOptions with_rays(gpu::SceneOptions options) {
        options.rays = true;
        options.first_vertices = 10'000;
        return options;
    }

    demo::RayProbe probe_;
};

/// From three units out, toward that point.
std::vector<ProbeRay> rays_toward(const glm::vec3& centre, std::size_t count) {
    Random random(90);
    std::vector<ProbeRay> rays(count);
    for (ProbeRay& ray : rays) {
        ray.way = glm::normalize(random.point(1));
        ray.from = centre - 3.0F * ray.way;
    }
    return rays;
}

}  // namespace

TEST_CASE("none of a million rays from inside a closed model escapes, though aimed at its seams") {
    if (!can_trace()) {
        return;
    }
    for (const PatchSet& set : {sphere(), demo::mixed_pillow()}) {
        TracedScene scene({{{shared(set), at({5, 1, 2}, {-1, 1.5, 0.8})}}});
        const auto rays = scene.trace(
            all_of_it,
            demo::rays_from_inside(scene.live.settled(all_of_it).mesh, {5, 1, 2}, 1'000'000));
        CHECK(std::ranges::count_if(rays, &ProbeRay::escaped) == 0);
        CHECK(std::ranges::count(rays, 1U, &ProbeRay::is_front) == 0);
    }
}

TEST_CASE("a hit gives its instance, its patch, and the surface's own (u,v), point and normal") {
    if (!can_trace()) {
        return;
    }
    const auto set = shared(sphere());
    const glm::dvec3 stretch(-1, 0.5, 1.5);
    TracedScene scene({{{set, at({-20, 0, 0})}, {set, at({0, 0, 0}, stretch)}}}, {.compact = true});
    // So coarse that a blend of the corners' normals would be degrees out.
    const gpu::View coarse{.tolerance = 0.1F, .cull = false, .share = false};
    double worst = 0;
    for (const ProbeRay& ray : scene.trace(coarse, rays_toward({0, 0, 0}, 2000))) {
        REQUIRE(ray.instance_id == 1);
        REQUIRE(ray.is_front == 1);
        REQUIRE(ray.patch_number < set->patches().size());
        const Domain domain = set->patches()[ray.patch_number].domain;
        const glm::dvec2 own = (glm::dvec2(ray.uv) - domain.min) / (domain.max - domain.min);
        const glm::dvec3 point =
            reference::evaluate(*set, set->patches()[ray.patch_number], own).position;
        worst = std::max({worst, glm::distance(glm::dvec3(ray.position), stretch * point),
                          glm::distance(glm::dvec3(ray.normal), glm::normalize(point / stretch))});
        REQUIRE(glm::distance(ray.position, ray.from + ray.distance * ray.way) < 0.15F);
    }
    CHECK(worst < 2e-5);
}

TEST_CASE("a hit on a trimmed face is on its true surface, where the host finds it too") {
    if (!can_trace()) {
        return;
    }
    const Assembly model{{{shared(patched_globe())}}};
    const cad::Inspector host = ok(cad::Inspector::create(model));
    for (const ProbeRay& ray : TracedScene(model).trace(
             {.tolerance = 0.1F, .cull = false, .share = false}, rays_toward({0, 0, 0}, 200))) {
        const cad::Hit hit = ok(host.pick({2.0F * ray.position, -ray.position})).value();
        CHECK(glm::distance(hit.position, glm::dvec3(ray.position)) +
                  glm::distance(hit.normal, glm::dvec3(ray.normal)) <
              2e-5);
        CHECK(hit.face.face == model.parts[0].patches->patches()[ray.patch_number].domain.face);
        CHECK(std::abs(hit.uv.y - ray.uv.y) < 1e-4);
    }
}

TEST_CASE("rays hit shared meshes too, as instances and prototypes come and go") {
    if (!can_trace()) {
        return;
    }
    Assembly model;
    const auto set = shared(sphere());
    for (int i = 0; i < 40; ++i) {
        model.parts.push_back({set, at({10 * i, 0, 0}, {i % 2 == 0 ? 1 : -1, 1, 1})});
    }
    TracedScene scene(model, {.uvs = true, .ids = true});
    const gpu::View sharing{.tolerance = 0.05F, .cull = false};
    const auto check_hits = [&](std::uint32_t part, float radius) {
        CHECK(scene.live.settled(sharing).report.cut_instances == 0);
        const glm::vec3 centre(10 * part, 0, 0);
        CHECK(std::ranges::all_of(
            scene.trace(sharing, rays_toward(centre, 300)), [&](const ProbeRay& ray) {
                return ray.instance_id == part && ray.patch_number == ~0U && ray.is_front == 1 &&
                       std::abs(3 - ray.distance - radius) < 0.06F &&
                       glm::dot(ray.normal, ray.way) < -0.9F &&
                       glm::distance(ray.position, ray.from + ray.distance * ray.way) < 1e-3F;
            }));
    };
    check_hits(6, 1);
    check_hits(7, 1);
    const gpu::PrototypeHandle prototype =
        ok(scene.live.scene.get(scene.live.scene.parts()[0])).prototype;
    ok(scene.live.scene.replace(prototype, shared(ok(solids::sphere({0, 0, 0}, 0.5)))));
    check_hits(7, 0.5F);
    ok(scene.live.scene.remove(scene.live.scene.parts()[7]));
    CHECK(scene.trace(sharing, {{.from = {70, 0, 3}, .way = {0, 0, -1}}})[0].escaped());
}

TEST_CASE("a refit follows the scene, even when its triangles are others") {
    if (!can_trace()) {
        return;
    }
    TracedScene scene({{{shared(sphere())}}});
    const gpu::InstanceHandle handle = scene.live.scene.parts()[0];
    for (const double radius : {0.2, 0.25, 2.0, 1.0}) {
        gpu::SceneInstance instance = ok(scene.live.scene.get(handle));
        instance.transform = at({0, 0, 0}, glm::dvec3(radius));
        ok(scene.live.scene.set(handle, instance));
        const auto rays = scene.trace({.tolerance = 0.01F, .cull = false, .share = false},
                                      rays_toward({0, 0, 0}, 500), gpu::RayUpdate::refit);
        CHECK(std::ranges::all_of(rays, [&](const ProbeRay& ray) {
            return std::abs(3 - ray.distance - radius) <= 0.01;
        }));
    }
}

TEST_CASE("a view that wants more than can be traced comes out coarser, and whole") {
    if (!can_trace()) {
        return;
    }
    const auto small = ok(gpu::Tessellator::create(shared_device().context(), {1, 4 << 20}));
    TracedScene scene({{{shared(sphere())}}}, {}, small);
    const gpu::View fine{.tolerance = 2e-5F, .cull = false, .share = false};
    const SceneFrame frame = scene.live.settled(fine);
    CHECK(frame.report.cut.coarsening > 1);
    CHECK(scene.live.scene.output().triangle_count * 3 * sizeof(glm::vec3) <= 4 << 20);
    const auto rays = scene.trace(fine, demo::rays_from_inside(frame.mesh, {0, 0, 0}, 10'000));
    CHECK(std::ranges::count_if(rays, &ProbeRay::escaped) == 0);
}

TEST_CASE("what tracing cannot do is refused clearly") {
    const auto bare = ok(gpu::Tessellator::create(least_device(shared_device().context()), {1}));
    check_refused(gpu::LiveScene::create(bare, {.rays = true}), ErrorCode::no_device,
                  "VK_KHR_ray_query");
    check_refused(gpu::LiveScene::create(bare, {.pipeline = gpu::Pipeline::mesh}),
                  ErrorCode::no_device, "VK_EXT_mesh_shader");
    TestScene plain({{{shared(sphere())}}});
    plain.frame(whole_view);
    ok(shared_device().run([&](VkCommandBuffer commands) {
        check_refused(plain.scene.record_rays(commands), ErrorCode::invalid_argument,
                      "created with rays");
    }));
    if (can_trace()) {
        TracedScene scene({{{shared(sphere())}}});
        scene.trace(whole_view, {});
        ok(shared_device().run([&](VkCommandBuffer commands) {
            check_refused(scene.live.scene.record_rays(commands), ErrorCode::invalid_argument,
                          "once");
        }));
    }
}

}  // namespace patchloom::test
