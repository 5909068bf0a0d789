// A live scene's frame on a canvas, as the tool, the viewer and the benchmarks draw it.
#pragma once

#include "render/painter.hpp"
#include "render/shading.hpp"

namespace patchloom::demo {

/// With the attributes that the look needs of that model. `has_marks` keeps those that
/// part_marks.hpp needs.
gpu::SceneOptions scene_options_for(const Look& look, const Assembly& model,
                                    gpu::Pipeline pipeline = gpu::Pipeline::compute,
                                    bool has_marks = false);

/// For the mesh that those options give. `model` is for a look that needs labels.
Finish finish_for(const Look& look, const gpu::SceneOptions& options, const ModelBuffer* model);

struct LiveFrame {
    gpu::LiveScene& scene;
    const Canvas& canvas;
    const Painter& painter;
    const Camera& camera;

    const Shading* shading = nullptr;  ///< If the look has edges or ambient occlusion.

    /// Inside the last render pass, after the scene.
    std::function<void()> draw_over{};

    /// Cuts and draws, in two passes if the view has occlusion. Throws Stopped.
    void record(vk::CommandBuffer commands, std::uint32_t frame, const gpu::View& view) const;

    /// The same, once the scene has recorded the view.
    void draw(vk::CommandBuffer commands, bool with_occlusion) const;
};

}  // namespace patchloom::demo
