// All that a renderer adds to draw curved surfaces is in run().
#include <cmath>
#include <iostream>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <patchloom/gpu/live_surface.hpp>
#include <patchloom/patchloom.hpp>

#include "png.hpp"
#include "renderer.hpp"

namespace {

namespace gpu = patchloom::gpu;

template <class T>
T checked(patchloom::Result<T> result) {
    if (!result) {
        throw std::runtime_error(result.error().describe());
    }
    return *std::move(result);
}

/// A ring that swells and twists.
patchloom::PatchSet make_ring() {
    patchloom::ControlGrid grid{.columns = 15, .rows = 5, .closed_u = true, .closed_v = true};
    for (int row = 0; row < 5; ++row) {
        for (int column = 0; column < 15; ++column) {
            const double round = 6.2832 * column / 15;
            const double across = 6.2832 * row / 5;
            const double tube = 0.5 + 0.17 * std::sin(5 * round);
            const double radius = 1.2 + tube * std::cos(across);
            grid.points.emplace_back(radius * std::cos(round), radius * std::sin(round),
                                     tube * std::sin(across));
        }
    }
    return checked(patchloom::bicubic_patches(grid, patchloom::basis::b_spline));
}

glm::mat4 camera_at(float distance) {
    const glm::mat4 projection = glm::perspectiveRH_ZO(0.6F, 4.0F / 3, 1.0F, 40.0F);
    return glm::scale(glm::mat4(1), {1, -1, 1}) * projection *
           glm::lookAt(distance * glm::vec3(0, -0.7, 0.7), {0, 0, -0.2}, {0, 0, 1});
}

void run(const char* output) {
    Renderer renderer;
    gpu::Support support =
        checked(gpu::query_support(vkGetInstanceProcAddr, *renderer.instance, renderer.physical));
    renderer.open_device(support.features, &support.features_1_2);
    support.context.device = *renderer.device;

    const auto tessellator = checked(gpu::Tessellator::create(
        support.context, {.frames_in_flight = Renderer::frames_in_flight}));
    auto surface = checked(
        gpu::LiveSurface::create(tessellator, make_ring(), {.max_vertices = 2000, .uvs = true}));

    for (int number = 0; number < 12; ++number) {
        const vk::CommandBuffer commands = renderer.begin_frame();
        const std::uint32_t frame = tessellator.begin_frame();
        if (number == 0) {
            surface.record_upload(commands);
        }
        const gpu::FrameReport report = surface.report(frame);  // Of three frames ago.
        if (report.wanted_vertices > surface.output().vertex_count) {
            checked(surface.resize(commands, 2 * report.wanted_vertices));
        }
        const glm::mat4 camera = camera_at(std::max(12 - static_cast<float>(number), 5.2F));
        checked(surface.record(commands, frame,
                               {camera, {Renderer::size.width, Renderer::size.height}}));

        renderer.begin_drawing(commands, camera);
        surface.draw(commands);
        renderer.end_frame(commands);
    }
    const auto png = encode_png(renderer.finish(), Renderer::size.width);
    checked(patchloom::write_file(output, std::as_bytes(std::span(png))));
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
