#pragma once

#include <functional>
#include <optional>

#include "render/camera.hpp"
#include "render/fixed_scene.hpp"
#include "render/look.hpp"
#include "render/picture.hpp"
#include "support/gpu.hpp"

namespace patchloom::demo {

/// Each way. The largest framebuffer that every Vulkan device takes.
inline constexpr std::uint32_t max_picture_size = 4096;

struct RenderOptions {
    glm::uvec2 size{1280, 960};
    Viewpoint viewpoint{};
    Look look{};
    Shot shot{};
    std::uint32_t frames = 1;  ///< All alike, so that they can be timed. The picture is the last.
    std::function<void(double milliseconds)> on_frame{};

    // These two need a live scene, and the first a look that is cut.
    SectionPlane section{};
    bool net = false;  ///< Of a model of one part.
};

/// Whether a fixed mesh of the model must have (u,v) and ids.
bool needs_labels(const Assembly& model, const Look& look);

/// Each tessellates and draws in one submission a frame, and a fixed mesh is made only in the
/// first. They throw Stopped.
Picture render(Gpu& gpu, FixedScene& scene, const RenderOptions& options);

/// `scene` was made from `model`, with `made_with`. It is settled first, and its last report is
/// that of frame 0. The camera of `view` is filled in.
Picture render(Gpu& gpu, const Assembly& model, gpu::LiveScene& scene,
               const gpu::SceneOptions& made_with, gpu::View view, const RenderOptions& options);

}  // namespace patchloom::demo
