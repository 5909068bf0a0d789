// All that a renderer adds to draw curved surfaces is in this file.
#include <iostream>

#include <glm/ext/matrix_transform.hpp>
#include <patchloom/gpu/live_scene.hpp>

#include "png.hpp"
#include "renderer.hpp"
#include "yard.hpp"

namespace {

namespace gpu = patchloom::gpu;

constexpr std::uint32_t eye_view = 0;
constexpr std::uint32_t sun_view = 1;

void record_frame(const Renderer& renderer, gpu::LiveScene& scene, vk::CommandBuffer commands,
                  std::uint32_t frame, float distance) {
    const Renderer::Cameras cameras{yard_camera(distance), sun_camera()};

    // Each view has a mesh of its own, so both can be cut before either is drawn.
    checked(scene.record(commands, frame,
                         {.view_projection = cameras.to_light,
                          .viewport = size_of(Renderer::shadow_size),
                          .cull_back_faces = true},
                         sun_view));
    checked(scene.record(commands, frame,
                         {.view_projection = cameras.view_projection,
                          .viewport = size_of(Renderer::size),
                          .cull_back_faces = true,
                          .occlusion = true},
                         eye_view));

    renderer.begin_pass(commands, Renderer::Pass::shadow, {cameras.to_light, cameras.to_light});
    checked(scene.draw(commands, {.view = sun_view}));
    commands.endRenderPass();

    // What could be seen last frame, and then whatever that does not hide.
    renderer.begin_pass(commands, Renderer::Pass::first, cameras);
    checked(scene.draw(commands));
    commands.endRenderPass();
    checked(
        scene.record_second_pass(commands, {.view = renderer.depth_view(),
                                            .format = static_cast<VkFormat>(Renderer::depth_format),
                                            .viewport = Renderer::viewport_of(Renderer::size)}));
    renderer.begin_pass(commands, Renderer::Pass::second, cameras);
    checked(scene.draw(commands));
    commands.endRenderPass();
}

void run(const char* output) {
    Renderer renderer;
    gpu::Support support =
        checked(gpu::query_support(vkGetInstanceProcAddr, *renderer.instance, renderer.physical));
    renderer.open_device(support.features, &support.features_1_2);
    support.context.device = *renderer.device;

    const auto tessellator = checked(gpu::Tessellator::create(
        support.context, {.frames_in_flight = Renderer::frames_in_flight}));
    auto scene = checked(gpu::LiveScene::create(tessellator, make_yard(),
                                                {.views = 2, .ids = true, .colours = true}));
    renderer.make_pipelines(scene.vertex_input());

    std::uint32_t frame = 0;
    for (int number = 0; number < 12; ++number) {
        const vk::CommandBuffer commands = renderer.begin_frame();
        frame = tessellator.begin_frame();

        // The large ring turns, while earlier frames are still being drawn.
        gpu::SceneInstance ring = checked(scene.get(scene.parts()[0]));
        ring.transform = glm::rotate(ring.transform, 0.09, {1, 0, 0});
        checked(scene.set(scene.parts()[0], ring));

        // A game would not wait, and would draw a few frames with more triangles.
        checked(scene.wait_for_meshes(frame));
        record_frame(renderer, scene, commands, frame,
                     std::max(15 - static_cast<float>(number), 11.0F));
        renderer.end_frame(commands);
    }
    const Renderer::Picture picture = renderer.finish();
    const auto png = encode_png(picture.colours, Renderer::size.width);
    checked(patchloom::write_file(output, std::as_bytes(std::span(png))));

    const gpu::SceneReport report = scene.report(frame);
    std::cout << report.cut_instances << " parts cut and " << report.shared_instances
              << " shared, in " << report.triangles() << " triangles\n"
              << "part " << picture.ids[255 * Renderer::size.width + 295]
              << " is at pixel (295, 255)\n";
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 2) {
        std::cerr << "usage: embed OUT.png\n";
        return 2;
    }
    try {
        run(arguments[1]);
    } catch (const std::exception& error) {
        std::cerr << "embed: " << error.what() << '\n';
        return 1;
    }
}
