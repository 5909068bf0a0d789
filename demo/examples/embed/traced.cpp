// The same yard, with ray-traced shadows and reflections in place of the shadow map.
#include <iostream>

#include <patchloom/gpu/live_scene.hpp>

#include "png.hpp"
#include "renderer.hpp"
#include "yard.hpp"

namespace {

namespace gpu = patchloom::gpu;

constexpr std::uint32_t eye_view = 0;
constexpr std::uint32_t ray_view = 1;

const std::vector<std::uint32_t> fragment_code{
#include "traced.frag.inc"
};

/// The extensions are the host's to enable, and to tell the library of.
gpu::Context open_with_rays(Renderer& renderer) {
    gpu::Support support =
        checked(gpu::query_support(vkGetInstanceProcAddr, *renderer.instance, renderer.physical));
    if (!support.ray_query) {
        throw std::runtime_error("this device lacks VK_KHR_ray_query");
    }
    vk::PhysicalDeviceRayQueryFeaturesKHR queries{.rayQuery = VK_TRUE};
    vk::PhysicalDeviceAccelerationStructureFeaturesKHR structures{.pNext = &queries,
                                                                  .accelerationStructure = VK_TRUE};
    support.features_1_2.pNext = &structures;
    support.features_1_2.bufferDeviceAddress = VK_TRUE;
    const std::array extensions{VK_KHR_ACCELERATION_STRUCTURE_EXTENSION_NAME,
                                VK_KHR_DEFERRED_HOST_OPERATIONS_EXTENSION_NAME,
                                VK_KHR_RAY_QUERY_EXTENSION_NAME};
    renderer.open_device(support.features, &support.features_1_2, extensions);
    support.context.device = *renderer.device;
    support.context.ray_query = true;
    return support.context;
}

void record_frame(const Renderer& renderer, gpu::LiveScene& scene, vk::CommandBuffer commands,
                  std::uint32_t frame) {
    const Renderer::Cameras cameras{yard_camera(11), glm::mat4(1)};
    checked(scene.record(commands, frame, {cameras.view_projection, size_of(Renderer::size)},
                         eye_view));

    // Rays go everywhere, so theirs is a view with no camera and no culling.
    checked(scene.record(commands, frame, {.tolerance = 0.02F, .cull = false}, ray_view));
    const gpu::RayScene rays =
        checked(scene.record_rays(commands, gpu::RayUpdate::rebuild, ray_view));

    renderer.begin_pass(commands, Renderer::Pass::first, cameras, rays.set);
    checked(scene.draw(commands));
    commands.endRenderPass();
}

void run(const char* output) {
    Renderer renderer;
    const auto tessellator = checked(gpu::Tessellator::create(
        open_with_rays(renderer), {.frames_in_flight = Renderer::frames_in_flight}));
    auto scene = checked(gpu::LiveScene::create(
        tessellator, make_yard(), {.views = 2, .ids = true, .colours = true, .rays = true}));
    renderer.make_pipelines(scene.vertex_input(), fragment_code, scene.ray_set_layout());

    // By the last, the shared meshes that the first asked for are made.
    for (std::uint32_t number = 0; number <= Renderer::frames_in_flight; ++number) {
        const vk::CommandBuffer commands = renderer.begin_frame();
        const std::uint32_t frame = tessellator.begin_frame();
        checked(scene.wait_for_meshes(frame));
        record_frame(renderer, scene, commands, frame);
        renderer.end_frame(commands);
    }
    const auto png = encode_png(renderer.finish().colours, Renderer::size.width);
    checked(patchloom::write_file(output, std::as_bytes(std::span(png))));
}

}  // namespace

int main(int count, char** arguments) {
    try {
        run(count > 1 ? arguments[1] : "traced.png");
    } catch (const std::exception& error) {
        std::cerr << "traced: " << error.what() << '\n';
        return 1;
    }
}
