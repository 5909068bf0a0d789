#pragma once

#include <functional>

#include "patchloom/gpu/live_scene.hpp"
#include "render/camera.hpp"
#include "render/canvas.hpp"
#include "render/drawing_stages.hpp"
#include "render/model_buffer.hpp"

namespace patchloom::demo {

struct Finish {
    Look look{};

    /// For a mesh with (u,v) and ids, as the look may need. It must outlive the painter.
    const ModelBuffer* model = nullptr;

    /// In place of the glaze and the backdrop.
    std::span<const std::uint32_t> fragment_shader{};

    bool has_colours = false;  ///< Without a model: the mesh's first id is a colour.
};

/// Where a painter's vertices come from.
struct Source {
    Source() = default;
    explicit Source(const gpu::LiveScene& scene)
        : stages(drawing_stages(scene)), placed(&scene.vertex_input()) {}

    std::optional<DrawingStages> stages;

    /// For instances. Otherwise there are only positions and normals, in the world.
    const VkPipelineVertexInputStateCreateInfo* placed = nullptr;

    bool is_mirrored = false;  ///< Its triangles run clockwise.
};

/// The graphics pipelines that draw a surface straight from the device's buffers, or through its
/// tessellation or mesh stages.
class Painter {
public:
    /// Is told what to draw with the bound pipeline, its layout, and the one to leave bound.
    using Draw = std::function<void(const gpu::DrawOptions&)>;

    Painter(const Vulkan& vulkan, const Canvas& canvas, const Finish& finish,
            const Source& source = {});

    /// In place of the finish's. It saves making the pipelines again.
    void use(const ModelBuffer& model) { model_ = &model; }

    [[nodiscard]] const Look& look() const { return look_; }

    /// All inside the canvas's render pass. `draw_surface` is called for each coat.
    void draw_backdrop(vk::CommandBuffer commands, const Camera& camera) const;
    void draw(vk::CommandBuffer commands, const Camera& camera, const Draw& draw_surface) const;

    /// Before draw(), on a canvas with a stencil, if the look is cut. Nothing may be culled for
    /// being hidden.
    void draw_caps(vk::CommandBuffer commands, const Camera& camera,
                   const Draw& draw_surface) const;

    /// After all that is opaque, these two write no depth.
    void draw_lines(vk::CommandBuffer commands, const Camera& camera, const Canvas& canvas,
                    const gpu::LiveScene& scene) const;
    void draw_transparent(vk::CommandBuffer commands, const Camera& camera,
                          const Draw& draw_surface) const;

private:
    struct Coat {
        vk::UniquePipeline pipeline;
        vk::UniquePipeline for_shared;
    };

    void begin(vk::CommandBuffer commands, const Camera& camera) const;
    void apply(vk::CommandBuffer commands, const Camera& camera, std::span<const Coat> coats,
               const Draw& draw_surface) const;

    Look look_;
    const ModelBuffer* model_;
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline backdrop_;
    std::vector<Coat> coats_;
    std::vector<Coat> caps_;
    std::vector<Coat> sheer_;
    vk::UniquePipeline cap_depth_;
    vk::UniquePipeline edge_lines_;
    vk::UniquePipeline open_lines_;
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
