#include "check/promises.hpp"

#include <fmt/format.h>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

#include "bench/contestant.hpp"
#include "check/models.hpp"
#include "check/ray_probe.hpp"
#include "patchloom/mesh/inspect.hpp"
#include "patchloom_check_spirv.hpp"
#include "render/live_frame.hpp"

namespace patchloom::demo {
namespace {

constexpr std::uint32_t picture_size = 384;
constexpr float pixels_allowed = 0.5F;

std::array<PatchSet, 2> models() {
    return {unit_sphere(), mixed_pillow()};
}

gpu::LiveScene scene_of(const Gpu& gpu, const PatchSet& set,
                        const gpu::SceneOptions& options = {}) {
    const Assembly alone{{{std::make_shared<PatchSet>(set)}}};
    return must(gpu::LiveScene::create(gpu.tessellator, alone, options));
}

/// From that far out on a spiral round the origin, and looking at it. The eye is inside the models
/// below 0.6.
Camera camera_at(double distance) {
    const double angle = 7 * distance;
    const glm::dvec3 way =
        glm::normalize(glm::dvec3(std::cos(angle), std::sin(angle), std::sin(3 * angle)));
    return camera_from(glm::lookAt(distance * way, glm::dvec3(0), {0, 0, 1}),
                       glm::scale(glm::perspectiveRH_ZO(1.2, 1.0, 0.01, 100.0), {1, -1, 1}));
}

gpu::View view_from(const Camera& camera) {
    return {.view_projection = camera.view_projection,
            .viewport = glm::vec2(picture_size),
            .pixels = pixels_allowed,
            .share = false};
}

Mesh live_mesh(Gpu& gpu, gpu::LiveScene& scene, gpu::View view) {
    view.cull = false;
    must(gpu::settle(gpu.device, gpu.tessellator, scene, view));
    return must(gpu::read_back(gpu.device, scene));
}

/// The greatest of `error`, over the middles of the triangles and of their sides.
double worst_over(const Mesh& mesh, const std::function<double(const glm::dvec3&)>& error) {
    double worst = 0;
    for (const glm::uvec3& t : mesh.triangles) {
        const glm::dmat3 corners(mesh.positions[t.x], mesh.positions[t.y], mesh.positions[t.z]);
        for (const glm::dvec3& weights :
             {glm::dvec3(1.0 / 3), {0, 0.5, 0.5}, {0.5, 0, 0.5}, {0.5, 0.5, 0}}) {
            worst = std::max(worst, error(mesh.origin + corners * weights));
        }
    }
    return worst;
}

Finding agrees_with_reference(Gpu& gpu) {
    Finding found{true, ""};
    reference::Deviation worst;
    for (const PatchSet& set : models()) {
        const Mesh mesh = must(gpu::tessellate(gpu.device, gpu.tessellator, set, {.level = 40}));
        const reference::Deviation off = must(reference::measure_deviation(set, mesh));
        found.holds &= is_accurate(off, set);
        worst = {std::max(worst.position, off.position / set.bounds().diagonal()),
                 std::max(worst.normal_degrees, off.normal_degrees)};
    }
    found.measured =
        fmt::format("positions within {:.1e} of the diagonal, and normals {:.4f} degrees",
                    worst.position, worst.normal_degrees);
    return found;
}

Finding has_no_cracks(Gpu& gpu) {
    std::size_t meshes = 0;
    std::size_t bad_edges = 0;
    const auto count = [&](const Mesh& mesh) {
        const MeshReport report = must(inspect(mesh));
        bad_edges += report.open_edges + report.misoriented_edges;
        ++meshes;
    };
    for (const PatchSet& set : models()) {
        for (const double tolerance : {0.1, 3e-3, 1e-4}) {
            count(
                must(gpu::tessellate(gpu.device, gpu.tessellator, set, {.tolerance = tolerance})));
        }
        gpu::LiveScene scene = scene_of(gpu, set);
        for (const double distance : {30.0, 6.0, 3.5, 2.5}) {
            count(live_mesh(gpu, scene, view_from(camera_at(distance))));
        }
    }
    return {bad_edges == 0,
            fmt::format("{} open edges in {} meshes, fixed and live", bad_edges, meshes)};
}

Finding keeps_tolerance(Gpu& gpu) {
    const PatchSet set = unit_sphere();
    gpu::LiveScene scene = scene_of(gpu, set);
    double worst = 0;
    for (const float tolerance : {1e-2F, 2e-4F}) {
        const auto share = [&](const glm::dvec3& p) {
            return std::abs(glm::length(p) - 1) / tolerance;
        };
        const Mesh fixed =
            must(gpu::tessellate(gpu.device, gpu.tessellator, set, {.tolerance = tolerance}));
        worst = std::max(
            {worst, worst_over(fixed, share),
             worst_over(live_mesh(gpu, scene, {.tolerance = tolerance, .share = false}), share)});
    }
    double pixels = 0;
    for (const double distance : {20.0, 2.5}) {
        const Camera camera = camera_at(distance);
        const auto on_screen = [&](const glm::dvec3& p) {
            const glm::dvec4 clip = glm::dmat4(camera.view_projection) * glm::dvec4(p, 1);
            return glm::dvec2(clip) / clip.w * (picture_size / 2.0);
        };
        pixels = std::max(
            pixels, worst_over(live_mesh(gpu, scene, view_from(camera)), [&](const glm::dvec3& p) {
                return glm::distance(on_screen(p), on_screen(glm::normalize(p)));
            }));
    }
    return {worst <= 1 && pixels <= pixels_allowed,
            fmt::format("{:.2f} of the tolerance, and {:.2f} of {} pixels", worst, pixels,
                        pixels_allowed)};
}

/// From inside, every sample must be of a back face. From outside, none may be, and the middle must
/// be covered.
Finding draws_closed(Gpu& gpu, gpu::Pipeline pipeline) {
    const Vulkan vulkan(gpu.cache.context());
    const Canvas canvas(vulkan, glm::uvec2(picture_size), 2);
    std::size_t wrong = 0;
    std::size_t pictures = 0;
    for (const PatchSet& set : models()) {
        gpu::LiveScene scene = scene_of(gpu, set, {.pipeline = pipeline});
        const Painter painter(vulkan, canvas, {.fragment_shader = spirv::facing_frag},
                              Source(scene));
        for (const double distance : {0.1, 0.3, 0.5, 1.6}) {
            const Camera camera = camera_at(distance);
            const std::uint32_t frame = gpu.tessellator.begin_frame();
            must(gpu.device.run([&](VkCommandBuffer commands) {
                LiveFrame{scene, canvas, painter, camera}.record(commands, frame,
                                                                 view_from(camera));
                canvas.record_read_back(commands);
            }));
            const Picture picture = canvas.picture();
            for (std::size_t i = 0; i < picture.pixels.size(); ++i) {
                const Pixel pixel = picture.pixels[i];
                const glm::vec2 place =
                    glm::vec2(i % picture_size, i / picture_size) / float{picture_size};
                const bool is_inside = distance < 1;
                const bool is_covered = is_inside || glm::distance(place, glm::vec2(0.5F)) < 0.35F;
                wrong +=
                    is_covered && (pixel.a != 255 || (is_inside ? pixel.r : pixel.g) != 0) ? 1 : 0;
            }
            ++pictures;
        }
    }
    return {wrong == 0, fmt::format("{} pixels with a gap in {} pictures", wrong, pictures)};
}

Finding holds_rays(Gpu& gpu) {
    constexpr std::size_t rays_each = 500'000;
    std::size_t escaped = 0;
    for (const PatchSet& set : models()) {
        gpu::LiveScene scene = scene_of(gpu, set, {.first_vertices = 20'000, .rays = true});
        std::vector<ProbeRay> rays = rays_from_inside(
            live_mesh(gpu, scene, {.tolerance = 2e-3F, .share = false}), glm::vec3(0), rays_each);
        gpu::RayScene traced;
        must(gpu.device.run(
            [&](VkCommandBuffer commands) { traced = must(scene.record_rays(commands)); }));
        RayProbe(gpu.device, scene).trace(traced, rays);
        escaped += std::ranges::count_if(rays, &ProbeRay::escaped);
    }
    return {escaped == 0, fmt::format("{} of {} rays escape from inside", escaped, 2 * rays_each)};
}

}  // namespace

std::vector<Promise> promises_for(const gpu::Context& context) {
    std::vector<Promise> promises{{"agreement with the reference", agrees_with_reference},
                                  {"no cracks", has_no_cracks},
                                  {"tolerance", keeps_tolerance}};
    for (const gpu::Pipeline pipeline : all_pipelines) {
        promises.push_back({fmt::format("{} pipeline", name_of(pipeline)),
                            [pipeline](Gpu& gpu) { return draws_closed(gpu, pipeline); },
                            lack_of(pipeline, context)});
    }
    promises.push_back({"ray tracing", holds_rays, lack_for_rays(context)});
    return promises;
}

}  // namespace patchloom::demo
