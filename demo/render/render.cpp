#include "render/render.hpp"

#include <chrono>

#include <fmt/format.h>

#include "patchloom/core/limits.hpp"
#include "render/legend_stamp.hpp"
#include "render/live_frame.hpp"

namespace patchloom::demo {
namespace {

Stopped refusal(const Gpu& gpu, std::string_view cause) {
    return Stopped(
        {ErrorCode::device_failure, fmt::format("{} {}", gpu.device.info().name, cause)});
}

Vulkan drawing_device(const Gpu& gpu, const Look& look) {
    const Vulkan vulkan(gpu.cache.context());
    if (!gpu.device.can_draw()) {
        throw refusal(gpu, "can compute but not draw");
    }
    if (look.wireframe && vulkan.physical.getFeatures().fillModeNonSolid == VK_FALSE) {
        throw refusal(gpu, "cannot draw wireframes");
    }
    return vulkan;
}

/// All that a still picture needs, but for the mesh and its painter.
struct Sitting {
    Sitting(Gpu& device, const Assembly& model, const RenderOptions& asked, bool with_labels)
        : gpu(device),
          options(asked),
          vulkan(drawing_device(gpu, options.look)),
          origin(origin_for(model, options.shot)),
          camera(frame_model(model, origin, options.viewpoint,
                             static_cast<double>(options.size.x) / options.size.y, options.shot)),
          times(std::max(options.size.x, options.size.y) <= largest_doubled ? 2 : 1),
          canvas(vulkan, options.size, times, options.look.is_cut),
          labels(with_labels ? std::make_unique<ModelBuffer>(vulkan, model, origin) : nullptr) {}

    /// `record` is told which of the frames in flight it is, and whether it is the first.
    Picture take(const std::optional<Legend>& legend,
                 const std::function<void(VkCommandBuffer, std::uint32_t, bool)>& record) const {
        for (std::uint32_t number = 0; number < options.frames; ++number) {
            const auto start = std::chrono::steady_clock::now();
            const std::uint32_t frame = gpu.tessellator.begin_frame();
            must(gpu.device.run([&](VkCommandBuffer commands) {
                if (labels && number == 0) {
                    labels->record_look(commands, options.look, legend, options.size,
                                        static_cast<float>(times));
                }
                record(commands, frame, number == 0);
            }));
            if (options.on_frame) {
                options.on_frame(std::chrono::duration<double, std::milli>(
                                     std::chrono::steady_clock::now() - start)
                                     .count());
            }
        }
        must(gpu.device.run([&](VkCommandBuffer commands) { canvas.record_read_back(commands); }));
        Picture picture = canvas.picture();
        if (legend) {
            stamp_legend(picture, *legend);
        }
        return picture;
    }

    static constexpr std::uint32_t largest_doubled = 2048;

    Gpu& gpu;
    const RenderOptions& options;
    Vulkan vulkan;
    glm::dvec3 origin;
    Camera camera;
    std::uint32_t times;
    Canvas canvas;
    std::unique_ptr<ModelBuffer> labels;
};

void mark_for_section(gpu::LiveScene& scene, const Assembly& model) {
    const std::vector<std::uint32_t> marks = section_marks(model);
    for (std::size_t i = 0; i < marks.size(); ++i) {
        gpu::SceneInstance instance = must(scene.get(scene.parts()[i]));
        instance.id |= marks[i];
        must(scene.set(scene.parts()[i], instance));
    }
}

Picture drawn(const Gpu& gpu, const std::function<Picture()>& draw) {
    try {
        return draw();
    } catch (const vk::SystemError& error) {
        throw refusal(gpu, fmt::format("failed to draw the picture ({})", error.what()));
    }
}

}  // namespace

bool needs_labels(const Assembly& model, const Look& look) {
    return look.needs_labels() || has_colours(model);
}

Picture render(Gpu& gpu, FixedScene& scene, const RenderOptions& options) {
    return drawn(gpu, [&] {
        const Sitting sitting(gpu, scene.model(), options,
                              needs_labels(scene.model(), options.look));
        scene.place(sitting.origin);
        if (const std::uint64_t most = limits::current(limits::Kind::triangles);
            scene.triangles() > most) {
            throw Stopped({ErrorCode::limit_exceeded,
                           fmt::format("with every instance that makes {} triangles; the limit is "
                                       "{}, so choose a coarser mesh, or --pixels",
                                       scene.triangles(), most)});
        }
        const FixedScene::Painters painters(sitting.vulkan, sitting.canvas,
                                            {options.look, sitting.labels.get()}, scene);
        return sitting.take(legend_for(scene.model(), options.look.mode, scene.fineness(), 0),
                            [&](VkCommandBuffer commands, std::uint32_t /*frame*/, bool is_first) {
                                if (is_first) {
                                    scene.record_meshes(commands);
                                }
                                sitting.canvas.begin(commands);
                                painters.draw(commands, sitting.camera);
                                Canvas::end(commands);
                            });
    });
}

Picture render(Gpu& gpu, const Assembly& model, gpu::LiveScene& scene,
               const gpu::SceneOptions& made_with, gpu::View view, const RenderOptions& options) {
    return drawn(gpu, [&] {
        const Sitting sitting(gpu, model, options, options.look.needs_labels() || options.net);
        const Camera camera = with_section(sitting.camera, options.section, sitting.origin);
        view.view_projection = sitting.camera.view_projection;
        view.viewport = options.size;
        view.origin = sitting.origin;
        view.share = !options.look.needs_labels();
        // It goes by the last frame's depth, so one frame has nothing to gain.
        view.occlusion =
            view.cull && model.parts.size() > 1 && options.frames > 1 && !options.look.is_cut;
        if (options.look.is_cut) {
            mark_for_section(scene, model);
        }
        must(gpu::settle(gpu.device, gpu.tessellator, scene, view));

        const Painter painter(sitting.vulkan, sitting.canvas,
                              finish_for(options.look, made_with, sitting.labels.get()),
                              Source(scene));
        std::optional<Shading> shading;
        if (options.look.edges || options.look.ambient_occlusion) {
            shading.emplace(sitting.vulkan, sitting.canvas, options.look);
        }
        std::optional<NetPainter> net;
        if (options.net) {
            net.emplace(sitting.vulkan, sitting.canvas, *sitting.labels);
        }
        return sitting.take(
            legend_for(model, options.look.mode, {view.level, view.tolerance}, view.pixels),
            [&](VkCommandBuffer commands, std::uint32_t frame, bool /*is_first*/) {
                LiveFrame live{scene, sitting.canvas, painter, camera,
                               shading ? &*shading : nullptr};
                if (net) {
                    live.draw_over = [&] { net->draw(commands, camera); };
                }
                live.record(commands, frame, view);
            });
    });
}

}  // namespace patchloom::demo
