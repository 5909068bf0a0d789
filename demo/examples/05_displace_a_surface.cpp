// Hammers a plate with a GLSL function, and writes the mesh. It needs a build with shaderc.
#include <patchloom/gpu/tessellate.hpp>
#include <patchloom/patchloom.hpp>

#include "or_exit.hpp"

namespace gpu = patchloom::gpu;

int main() {
    const patchloom::BezierPatch plate{1, 1, {{0, 0, 0}, {4, 0, 0}, {0, 4, 0}, {4, 4, 1}}};
    const gpu::Displacement dents{.glsl =
                                      "float height(Site site) { return 0.05 * sin(6.283 * "
                                      "site.position.x) * sin(6.283 * site.position.y); }",
                                  .amplitude = 0.05F,
                                  .wavelength = 1};

    gpu::Device device = or_exit(gpu::Device::create());
    const auto surface = or_exit(gpu::LiveSurface::create(
        or_exit(gpu::Tessellator::create(device.context())),
        or_exit(patchloom::PatchSet::create({&plate, 1})), {.displacement = dents}));
    or_exit(device.run([&](VkCommandBuffer commands) {
        surface.record_upload(commands);
        or_exit(surface.record(commands, 0, {.tolerance = 0.005F, .cull = false}));
    }));
    or_exit(patchloom::write_mesh("plate.ply",
                                  or_exit(gpu::read_back(device, surface, surface.report(0)))));
}
