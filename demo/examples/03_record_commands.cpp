// Tessellates a B-spline sheet into device buffers. A renderer would fill a gpu::Context with its
// own handles, record into its own command buffer, and call surface->draw() in its render pass.
#include <cmath>
#include <iostream>

#include <patchloom/gpu/tessellate.hpp>
#include <patchloom/patchloom.hpp>

namespace gpu = patchloom::gpu;

int main() {
    patchloom::ControlGrid grid{.columns = 20, .rows = 20};
    for (int y = 0; y < 20; ++y) {
        for (int x = 0; x < 20; ++x) {
            grid.points.emplace_back(x, y, std::sin(x) * std::cos(y));
        }
    }
    const auto patches = patchloom::bicubic_patches(grid, patchloom::basis::b_spline);

    auto device = gpu::Device::create();
    if (!device) {
        std::cerr << device.error().describe() << '\n';
        return 1;
    }
    const auto tessellator = gpu::Tessellator::create(device->context());
    const auto surface = tessellator->create_surface(*patches, {.level = 16});
    const auto ran =
        device->run([&](VkCommandBuffer commands) { tessellator->record(commands, *surface); });

    std::cout << surface->batches().front().triangle_count << " triangles on "
              << device->info().name << '\n';
    return ran ? 0 : 1;
}
