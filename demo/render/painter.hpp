#pragma once

#include <functional>

#include "patchloom/gpu/live_surface.hpp"
#include "render/camera.hpp"
#include "render/canvas.hpp"
#include "render/model_buffer.hpp"

namespace patchloom::demo {

struct Finish {
    Look look{};

    /// For a mesh with (u,v) and ids, as the look may need. It must outlive the painter.
    const ModelBuffer* model = nullptr;

    /// In place of the glaze and the backdrop.
    std::span<const std::uint32_t> fragment_shader{};
};

/// The graphics pipelines that draw a surface straight from the device's buffers, or through its
/// tessellation stages.
class Painter {
public:
    Painter(const Vulkan& vulkan, const Canvas& canvas, const Finish& finish,
            const std::optional<gpu::TessellationStages>& stages = {});

    /// In place of the finish's. It saves making the pipelines again.
    void use(const ModelBuffer& model) { model_ = &model; }

    /// Inside the canvas's render pass.
    void draw(vk::CommandBuffer commands, const gpu::Surface& surface, const Camera& camera) const;
    void draw(vk::CommandBuffer commands, const gpu::LiveSurface& surface,
              const Camera& camera) const;

private:
    void draw_coats(vk::CommandBuffer commands, const Camera& camera,
                    const std::function<void()>& draw_surface) const;

    const ModelBuffer* model_;
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline backdrop_;
    vk::UniquePipeline shaded_;
    vk::UniquePipeline wire_;
};

/// Draws a model's control net over it, faintly where it is hidden.
class NetPainter {
public:
    /// The model must outlive it.
    NetPainter(const Vulkan& vulkan, const Canvas& canvas, const ModelBuffer& model);

    void draw(vk::CommandBuffer commands, const Camera& camera) const;

private:
    const ModelBuffer& model_;
    vk::UniquePipelineLayout layout_;
    std::array<vk::UniquePipeline, 4> pipelines_;  // Lines and dots behind, then in front.
};

}  // namespace patchloom::demo
