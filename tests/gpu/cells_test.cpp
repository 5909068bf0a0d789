// Trimmed faces in a live scene, against closed forms.
#include <numbers>
#include <set>

#include "support/distance.hpp"
#include "support/live.hpp"
#include "support/scene.hpp"
#include "support/trimmed_faces.hpp"
#include "support/vulkan.hpp"

namespace patchloom::test {
namespace {

constexpr double pi = std::numbers::pi;

gpu::View within(float tolerance) {
    return {.tolerance = tolerance, .cull = false, .share = false};
}

/// The middles of the sides and of the whole.
std::array<glm::dvec3, 4> middles_of(const Mesh& mesh, const glm::uvec3& t) {
    const glm::dmat3 corners(mesh.positions[t.x], mesh.positions[t.y], mesh.positions[t.z]);
    return {corners * glm::dvec3(1.0 / 3), corners * glm::dvec3(0.5, 0.5, 0),
            corners * glm::dvec3(0, 0.5, 0.5), corners * glm::dvec3(0.5, 0, 0.5)};
}

/// A flat face inside the first circle and outside the rest, each as its centre and radius.
PatchSet washer(const std::vector<glm::dvec3>& circles) {
    const NurbsAxis line{1, {-2, -2, 2, 2}};
    TrimmedFace face{{line, line, {{-2, -2, 0}, {2, -2, 0}, {-2, 2, 0}, {2, 2, 0}}}};
    for (const glm::dvec3& circle : circles) {
        face.trims.push_back(round_trim(glm::dvec2(circle), circle.z));
    }
    return ok(trimmed_patches(std::vector{face}));
}

/// The total length of the lines of that draw.
double length_of_lines(TestScene& live, const Mesh& mesh, std::size_t draw) {
    const gpu::EdgeLines lines = live.scene.edge_lines();
    const demo::Vulkan vulkan(shared_device().context());
    const demo::BoundBuffer copy = vulkan.buffer(
        lines.commands.size + lines.indices.size, vk::BufferUsageFlagBits::eTransferDst,
        vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent);
    ok(shared_device().run([&](vk::CommandBuffer commands) {
        const vk::MemoryBarrier all{.srcAccessMask = vk::AccessFlagBits::eMemoryWrite,
                                    .dstAccessMask = vk::AccessFlagBits::eMemoryRead};
        commands.pipelineBarrier(vk::PipelineStageFlagBits::eAllCommands,
                                 vk::PipelineStageFlagBits::eTransfer, {}, all, {}, {});
        commands.copyBuffer(lines.commands.buffer, *copy.buffer,
                            vk::BufferCopy{lines.commands.offset, 0, lines.commands.size});
        commands.copyBuffer(
            lines.indices.buffer, *copy.buffer,
            vk::BufferCopy{lines.indices.offset, lines.commands.size, lines.indices.size});
        commands.pipelineBarrier(vk::PipelineStageFlagBits::eTransfer,
                                 vk::PipelineStageFlagBits::eHost, {}, all, {}, {});
    }));
    const auto* const words =
        static_cast<const std::uint32_t*>(vulkan.device.mapMemory(*copy.memory, 0, VK_WHOLE_SIZE));
    const std::span indices(words + lines.commands.size / sizeof(*words) + words[5 * draw + 2],
                            words[5 * draw]);
    double length = 0;
    for (std::size_t i = 0; i < indices.size(); i += 2) {
        length += glm::distance(mesh.positions.at(indices[i]), mesh.positions.at(indices[i + 1]));
    }
    return length;
}

}  // namespace

TEST_CASE("a trimmed ball is closed and within the pixels, from afar and from very near a trim") {
    const PatchSet set = patched_globe();
    const glm::dvec3 on_trim =
        ok(cad::Inspector::create({{{shared(set)}}})).describe(cad::EdgeId{0, 0})->points[7];
    const Live live(set, {.max_vertices = 1 << 21});
    for (const double height : {4.0, 0.2, 0.005}) {
        CAPTURE(height);
        const glm::dvec3 eye = (1 + height) * on_trim;
        gpu::View view = view_of(perspective(1e-4) * looking(eye, on_trim));
        view.cull = false;
        const Frame frame = live.frame(view);
        CHECK(frame.report.coarsening == 1);
        CHECK(check_solid(frame.mesh).volume == doctest::Approx(4 * pi / 3).epsilon(0.02));
        double worst = 0;
        for (const glm::uvec3& t : frame.mesh.triangles) {
            for (const glm::dvec3& point : middles_of(frame.mesh, t)) {
                const glm::dvec4 clip = glm::dmat4(view.view_projection) * glm::dvec4(point, 1);
                const double pixel = 2 * std::tan(0.5) * clip.w / view.viewport.y;
                worst = std::max(worst, std::max(std::abs(clip.x), std::abs(clip.y)) < clip.w
                                            ? std::abs(1 - glm::length(point)) / pixel
                                            : 0);
            }
        }
        CHECK(worst < 0.52);
        CHECK(worst > 0.05);
    }
}

TEST_CASE("every vertex of a cell has its face's own (u,v)") {
    const PatchSet set = patched_globe();
    const Mesh mesh = Live(set, {.uvs = true}).frame(within(1e-3F)).mesh;
    double worst = 0;
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        double nearest = HUGE_VAL;
        for (const Patch& patch : set.patches()) {
            const glm::dvec2 own = (glm::dvec2(mesh.uvs[i]) - patch.domain.min) /
                                   (patch.domain.max - patch.domain.min);
            nearest = std::min(nearest,
                               glm::distance(surface_point(set, patch, glm::clamp(own, 0.0, 1.0)),
                                             glm::dvec3(mesh.positions[i])));
        }
        worst = std::max(worst, nearest);
    }
    CHECK(worst < 1e-5);
}

TEST_CASE("a flat face has no inner vertex, and a cylinder none along its axis") {
    const Assembly rod = ok(read_model(PATCHLOOM_FUZZ_FOLDER "/seeds/step-rod"));
    for (const float tolerance : {0.3F, 1e-3F, 1e-5F}) {
        const Mesh mesh = TestScene(rod).settled(within(tolerance)).mesh;
        CHECK(check_solid(mesh).volume == doctest::Approx(2 * pi).epsilon(2 * tolerance));
        CHECK(std::ranges::all_of(mesh.positions, [](const glm::vec3& p) {
            return std::abs(glm::length(glm::vec2(p)) - 1) < 1e-6F &&
                   std::abs(std::abs(p.z - 1) - 1) < 1e-6F;
        }));
        // A circle needs n segments, and a can made of two of them 4n − 4 triangles.
        CHECK(static_cast<double>(mesh.triangles.size()) <
              4 * (1.05 * pi / std::sqrt(2 * tolerance) + 4));
    }
}

TEST_CASE("faces on every kind of exact surface are closed, unfolded and of the right size") {
    for (const char* name :
         {"step-ball", "step-cone", "step-elbow", "step-window", "step-revolution", "step-offset",
          "step-pcurve", "iges-hole", "iges-solid"}) {
        INFO(std::string(name));
        const Assembly model = ok(read_model(std::string(PATCHLOOM_FUZZ_FOLDER "/seeds/") + name));
        const double size = bounds_of(model).diagonal();
        const MeshReport fixed = ok(inspect(
            ok(merged(ok(tessellate_parts(model, {.tolerance = 3e-5 * size}, tessellate))))));
        TestScene live(model);
        for (const double share : {1e-2, 1e-4}) {
            const MeshReport cut =
                ok(inspect(live.settled(within(static_cast<float>(share * size))).mesh));
            CHECK(cut.closed() == fixed.closed());
            CHECK(cut.triangles_against_normals + cut.zero_area_triangles +
                      cut.non_manifold_edges ==
                  0);
            CHECK(cut.area == doctest::Approx(fixed.area).epsilon(12 * share));
        }
    }
}

TEST_CASE("holes stay holes, in a thin ring or between a curve and its chord") {
    Random random(120);
    std::vector<std::vector<glm::dvec3>> models{
        {{0, 0, 1}, {0, 0, 0.99}}, {{0, 0, 1}, {0.62, 0.62, 0.08}}, {{0, 0, 1}, {0.499, 0, 0.5}}};
    while (models.size() < 9) {
        std::vector<glm::dvec3>& circles = models.emplace_back(1, glm::dvec3(0, 0, 1.9));
        for (int k = 0; k < 9; ++k) {
            circles.emplace_back(
                0.85 * glm::dvec2(glm::ivec2(k % 3, k / 3) - 1) + glm::dvec2(random.point(0.08)),
                random.between(0.01, 0.33));
        }
    }
    for (const std::vector<glm::dvec3>& circles : models) {
        double area = 2 * pi * circles[0].z * circles[0].z;
        std::ranges::for_each(circles,
                              [&](const glm::dvec3& circle) { area -= pi * circle.z * circle.z; });
        const Live live(washer(circles), {.max_vertices = 100'000});
        for (const float tolerance : {0.1F, 1e-3F, 1e-5F}) {
            const MeshReport report = ok(inspect(live.frame(within(tolerance)).mesh));
            CHECK(report.triangles_against_normals + report.misoriented_edges +
                      report.non_manifold_edges ==
                  0);
            CHECK(std::abs(report.area - area) < 20 * tolerance);
        }
    }
}

TEST_CASE("the edges' lines run along the mesh's own vertices, and open ones are apart") {
    const Assembly model{{{shared(ok(trimmed_patches(bored_block())))},
                          {shared(washer({{0, 0, 1}})), at({9, 0, 0})}}};
    TestScene live(model, {.edges = true});
    const Mesh mesh = live.settled(within(1e-4F)).mesh;
    // Each shared edge comes from both its faces, and the bore's seam from neither.
    CHECK(length_of_lines(live, mesh, 0) == doctest::Approx(2 * (32 + 4 + 4 * pi)).epsilon(1e-4));
    CHECK(length_of_lines(live, mesh, 1) == doctest::Approx(2 * pi).epsilon(1e-4));
    check_refused(
        gpu::LiveScene::create(scene_tessellator(),
                               {.pipeline = gpu::Pipeline::tessellation, .edges = true}),
        can_run(gpu::Pipeline::tessellation) ? ErrorCode::invalid_argument : ErrorCode::no_device,
        "compute pipeline");
}

}  // namespace patchloom::test
