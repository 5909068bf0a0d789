#include <malloc.h>

#include "support/live.hpp"
#include "support/shapes.hpp"

// A sanitizer's heap is not the C library's.
extern "C" [[gnu::weak]] std::size_t __sanitizer_get_current_allocated_bytes();

namespace patchloom::test {
namespace {

std::size_t heap_bytes() {
    if (__sanitizer_get_current_allocated_bytes != nullptr) {
        return __sanitizer_get_current_allocated_bytes();
    }
    return mallinfo2().uordblks + mallinfo2().hblkhd;
}

}  // namespace

TEST_CASE("ten thousand frames of edits, resizes and reloads leak nothing") {
    constexpr int frames = 10'000;
    constexpr int cycle = 100;
    // Not under the validation layer, which is slow and keeps records of its own.
    gpu::Device device = ok(gpu::Device::create());
    const auto tessellator =
        ok(gpu::Tessellator::create(device.context(), {.frames_in_flight = 2}));
    const std::array models{torus(3, 3), torus(4, 3)};
    std::optional<gpu::LiveSurface> surface;
    std::size_t when_warm = 0;
    for (int frame = 0; frame < frames; ++frame) {
        when_warm = frame == 10 * cycle ? heap_bytes() : when_warm;
        const PatchSet& set = models[2 * frame / cycle % 2];
        const std::uint32_t slot = tessellator.begin_frame();
        ok(device.run([&](VkCommandBuffer commands) {
            if (frame % (cycle / 2) == 0) {
                surface = ok(gpu::LiveSurface::create(tessellator, set, {.max_vertices = 500}));
                surface->record_upload(commands);
            } else if (frame % 10 == 0) {
                ok(surface->resize(commands, 500 + 10 * (frame % cycle)));
            }
            const glm::dvec3 moved = set.points()[0] + 0.001 * (frame % cycle);
            ok(surface->record_points(commands, 0, {&moved, 1}));
            ok(surface->record(commands, slot, {.level = 2, .cull = false}));
        }));
        REQUIRE(surface->report(slot).triangles == 8 * set.patches().size());
    }
    CHECK(when_warm > 0);
    CHECK(heap_bytes() < when_warm + 8 * frames);  // Less than the smallest block for each frame.
}

}  // namespace patchloom::test
