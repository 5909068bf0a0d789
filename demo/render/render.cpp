#include "render/render.hpp"

#include <fmt/core.h>

#include "render/canvas.hpp"
#include "render/painter.hpp"

namespace patchloom::demo {

Picture render(Gpu& gpu, const PatchSet& set, const gpu::Surface& surface,
               const RenderOptions& options) {
    const auto refusal = [&](std::string_view cause) {
        return Stopped(
            {ErrorCode::device_failure, fmt::format("{} {}", gpu.device.info().name, cause)});
    };
    const Vulkan vulkan(gpu.device.context());
    if (!gpu.device.can_draw()) {
        throw refusal("can compute but not draw");
    }
    if (options.wireframe && vulkan.physical.getFeatures().fillModeNonSolid == VK_FALSE) {
        throw refusal("cannot draw wireframes");
    }
    const Camera camera =
        frame_model(set, options.viewpoint, static_cast<double>(options.size.x) / options.size.y);
    try {
        const Canvas canvas(vulkan, options.size);
        const Painter painter(vulkan, canvas.render_pass(), Canvas::samples, options.wireframe);
        must(gpu.device.run([&](VkCommandBuffer commands) {
            gpu.tessellator.record(commands, surface);
            canvas.begin(commands);
            painter.draw(commands, surface, camera);
            canvas.end(commands);
        }));
        return canvas.picture();
    } catch (const vk::SystemError& error) {
        throw refusal(fmt::format("failed to draw the picture ({})", error.what()));
    }
}

}  // namespace patchloom::demo
