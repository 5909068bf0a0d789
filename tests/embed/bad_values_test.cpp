#include <limits>

#include "embed/own_buffer.hpp"
#include "support/live.hpp"
#include "support/shapes.hpp"

namespace patchloom::test {
namespace {

/// Overwrites some floats of a buffer, as a host's own shader might.
void spoil(vk::CommandBuffer commands, const gpu::BufferRange& range, Random& random, int count) {
    constexpr float infinity = std::numeric_limits<float>::infinity();
    constexpr std::array bad{
        std::numeric_limits<float>::quiet_NaN(), infinity, -infinity, 3e38F, -1e20F, 1e-45F, 0.0F};
    const vk::MemoryBarrier after_writes{.srcAccessMask = vk::AccessFlagBits::eMemoryWrite,
                                         .dstAccessMask = vk::AccessFlagBits::eMemoryWrite};
    for (int i = 0; i < count; ++i) {
        const VkDeviceSize place =
            random.below(static_cast<std::uint32_t>(range.size / sizeof(float)));
        commands.updateBuffer(range.buffer, range.offset + place * sizeof(float), sizeof(float),
                              &bad[random.below(bad.size())]);
        commands.pipelineBarrier(vk::PipelineStageFlagBits::eTransfer,
                                 vk::PipelineStageFlagBits::eTransfer, {}, after_writes, {}, {});
    }
}

}  // namespace

TEST_CASE(
    "bad points and instances neither hang a frame nor make it write or index out of bounds") {
    Random random(8);
    const std::array instances{glm::mat4(1), glm::translate(glm::mat4(1), {0, 0, 2})};
    for (const PatchSet& set : {sphere(), set_of(ball())}) {
        for (const gpu::Tessellator& tessellator : tessellators()) {
            gpu::LiveOptions options{.instances = instances, .max_vertices = 3000, .uvs = true};
            const OwnBuffer buffer(ok(gpu::LiveSurface::output_sizes(tessellator, set, options)));
            options.output.buffers = buffer.ranges();
            const Live live(set, options, tessellator);
            const Mesh sound = live.frame(whole_view).mesh;
            for (int trial = 0; trial < 24; ++trial) {
                const gpu::View view =
                    trial % 3 > 0 ? whole_view : gpu::View{.tolerance = 0.01F, .cull = false};
                const Mesh mesh =
                    live.frame(view,
                               [&](VkCommandBuffer commands) {
                                   live.surface.record_upload(commands);
                                   spoil(commands, live.surface.points(), random, 1 << trial % 7);
                                   spoil(commands, live.surface.instances(), random, trial % 4 / 2);
                               })
                        .mesh;
                CAPTURE(trial);
                CHECK(std::ranges::all_of(mesh.triangles, [&](const glm::uvec3& t) {
                    return std::max({t.x, t.y, t.z}) < mesh.positions.size();
                }));
            }
            check_same(sound, live.frame(whole_view,
                                         [&](VkCommandBuffer commands) {
                                             live.surface.record_upload(commands);
                                         })
                                  .mesh);
        }
    }
}

TEST_CASE("a weight that is not positive never reaches the device") {
    for (const double weight : {0.0, -1.0, std::numeric_limits<double>::quiet_NaN()}) {
        NurbsSurface surface = globe();
        surface.weights[3] = weight;
        check_refused(nurbs_patches({&surface, 1}), ErrorCode::invalid_input, "weight");
    }
}

}  // namespace patchloom::test
