// Lets the device cut a surface afresh for each view. A renderer would record into its own command
// buffer, and call surface->draw() in its render pass.
#include <iostream>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <patchloom/gpu/device.hpp>
#include <patchloom/gpu/live_surface.hpp>
#include <patchloom/patchloom.hpp>

namespace gpu = patchloom::gpu;

int main() {
    const patchloom::BezierPatch saddle{1, 1, {{-1, -1, 1}, {1, -1, -1}, {-1, 1, -1}, {1, 1, 1}}};
    const auto patches = patchloom::PatchSet::create({&saddle, 1});

    auto device = gpu::Device::create();
    if (!device) {
        std::cerr << device.error().describe() << '\n';
        return 1;
    }
    const auto tessellator = gpu::Tessellator::create(device->context());
    const auto surface = gpu::LiveSurface::create(*tessellator, *patches);

    for (std::uint32_t frame = 0; frame < 5; ++frame) {
        const glm::vec3 eye(0, 0, 64 >> frame);
        const gpu::View view{.view_projection = glm::perspectiveRH_ZO(1.0F, 1.0F, 0.1F, 100.0F) *
                                                glm::translate(glm::mat4(1), -eye),
                             .viewport = {1000, 1000},
                             .pixels = 0.5F};
        patchloom::Status recorded = patchloom::Done{};
        const auto ran = device->run([&](VkCommandBuffer commands) {
            if (frame == 0) {
                surface->record_upload(commands);
            }
            recorded = surface->record(commands, frame, view);
        });
        if (!ran || !recorded) {
            std::cerr << (ran ? recorded : ran).error().describe() << '\n';
            return 1;
        }
        std::cout << "from " << eye.z << ": " << surface->report(frame).triangles << " triangles\n";
    }
}
