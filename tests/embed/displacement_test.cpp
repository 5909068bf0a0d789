#include <algorithm>
#include <cmath>

#include "support/live.hpp"
#include "support/shapes.hpp"
#include "support/vulkan.hpp"

namespace patchloom::test {
namespace {

gpu::LiveOptions displaced_by(const std::string& expression, float amplitude, float wavelength) {
    gpu::LiveOptions options;
    options.displacement = {"float height(Site site) {\n    return " + expression + ";\n}",
                            amplitude, wavelength};
    return options;
}

PatchSet cube() {
    Random random(60);
    return set_of(moved(pillow(1, random), [](glm::dvec3 p) { return glm::sign(p); }));
}

}  // namespace

TEST_CASE("seams, creases and poles stay closed, even if the function jumps between patches") {
    Random random(61);
    Patches mixed = pillow(2, random);
    mixed[3] = elevated(mixed[3]);
    const auto options = displaced_by(
        "0.02 * sin(9 * site.uv.x + site.normal.y + site.id) + 0.01 * site.position.z", 0.05F, 1);
    for (const PatchSet& set : {cube(), sphere(), set_of(mixed)}) {
        for (const gpu::Tessellator& tessellator : tessellators()) {
            const MeshReport report =
                ok(inspect(Live(set, options, tessellator)
                               .frame(view_of(whole_view.view_projection, 0.1F))
                               .mesh));
            CHECK(report.closed());
            CHECK(report.bad_vertices + report.non_manifold_edges + report.zero_area_triangles ==
                  0);
        }
    }
}

TEST_CASE("a crease is mitred, and heights are clamped to the amplitude") {
    const Live live(cube(), displaced_by("site.parameters.x", 0.5F, 100));
    for (const auto& [height, half_side] : {std::pair(0.25F, 1.25), {-7.0F, 0.5}, {NAN, 1.5}}) {
        const Mesh mesh =
            live.frame({.level = 3, .cull = false, .parameters = glm::vec4(height)}).mesh;
        CHECK(ok(inspect(mesh)).volume == doctest::Approx(8 * std::pow(half_side, 3)));
    }
}

TEST_CASE("normals follow, and the rates resolve the wave") {
    // The sphere r = 1 + a sin(k z), where z is taken before the displacement.
    constexpr float a = 0.03F;
    constexpr float k = 12;
    const Mesh mesh =
        Live(sphere(), displaced_by("0.03 * sin(12 * site.position.z)", a, 6.283F / k))
            .frame({.tolerance = 0.003F, .cull = false})
            .mesh;
    check_solid(mesh);
    const auto radius = [&](const glm::vec3& p) {
        return 1 + a * std::sin(k * p.z / glm::length(p));
    };
    float worst_normal = 0;
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        const glm::vec3 out = glm::normalize(mesh.positions[i]);
        const glm::vec3 slope = a * k * std::cos(k * out.z) * (glm::vec3(0, 0, 1) - out.z * out);
        worst_normal =
            std::max(worst_normal,
                     glm::distance(mesh.normals[i], glm::normalize(out - slope / radius(out))));
    }
    CHECK(worst_normal < 0.02F);
    float worst_gap = 0;
    for (const glm::uvec3& t : mesh.triangles) {
        const glm::vec3 middle =
            (mesh.positions[t.x] + mesh.positions[t.y] + mesh.positions[t.z]) / 3.0F;
        worst_gap = std::max(worst_gap, std::abs(glm::length(middle) - radius(middle)));
    }
    CHECK(worst_gap <= 0.003F);
}

TEST_CASE("culling allows for the amplitude") {
    const PatchSet set = set_of({flat_square()});
    const gpu::View above_it = view_of(orthographic(0.2) * looking({5, 0.5, 1}, {0, 0.5, 1}));
    CHECK(Live(set).frame(above_it).report.visible_patches == 0);
    CHECK(Live(set, displaced_by("site.uv.x", 1, 100)).frame(above_it).report.visible_patches == 1);
}

TEST_CASE("the function may read the host's own descriptors") {
    const demo::Vulkan vulkan(shared_device().context());
    const demo::BoundBuffer heights = vulkan.buffer(
        8, vk::BufferUsageFlagBits::eStorageBuffer | vk::BufferUsageFlagBits::eTransferDst, {});
    const demo::OneBindingSet set(vulkan, 0, vk::ShaderStageFlagBits::eCompute,
                                  {*heights.buffer, 0, 8});
    gpu::LiveOptions options = displaced_by("heights[1]", 1, 100);
    options.displacement->glsl.insert(
        0, "layout(set = 1, binding = 0) readonly buffer Own { float heights[]; };\n");
    options.displacement->set_layout = set.layout();
    const Live live(cube(), options);
    const Frame frame =
        live.frame({.level = 2, .cull = false, .displacement_set = set.handle()},
                   [&](vk::CommandBuffer commands) {
                       commands.updateBuffer<float>(*heights.buffer, 0, {0, 0.5F});
                       check_refused(live.surface.record(commands, 0, whole_view),
                                     ErrorCode::invalid_argument, "displacement_set");
                   });
    CHECK(check_solid(frame.mesh).volume == doctest::Approx(27));
}

TEST_CASE("a compile error comes back with its line") {
    for (const gpu::Pipeline pipeline : pipelines_here()) {
        gpu::LiveOptions options = displaced_by("site.uv.x +\r\n  misspelt", 1, 1);
        options.pipeline = pipeline;
        check_refused(gpu::LiveSurface::create(tessellators()[0], cube(), options),
                      ErrorCode::invalid_input, "'misspelt' : undeclared", 3);
        options.displacement->glsl = "// Nothing.";
        check_refused(gpu::LiveSurface::create(tessellators()[0], cube(), options),
                      ErrorCode::invalid_input, "No function definition");
    }
    check_refused(gpu::LiveSurface::create(tessellators()[0], cube(), displaced_by("0", 1, 0)),
                  ErrorCode::invalid_argument, "wavelength");
}

}  // namespace patchloom::test
