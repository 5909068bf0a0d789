#pragma once

#include "render/camera.hpp"
#include "render/canvas.hpp"
#include "render/look.hpp"

namespace patchloom::demo {

/// Darkens a canvas where its depth shows a silhouette or a hollow.
class Shading {
public:
    /// The canvas must outlive it.
    Shading(const Vulkan& vulkan, const Canvas& canvas, const Look& look);

    /// In the canvas's pass of that name.
    void draw(vk::CommandBuffer commands, const Camera& camera) const;

private:
    const Canvas& canvas_;
    vk::UniqueSampler sampler_;
    OneBindingSet depth_;
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline pipeline_;
};

}  // namespace patchloom::demo
