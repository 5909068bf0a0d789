#pragma once

#include "patchloom/gpu/tessellator.hpp"
#include "render/camera.hpp"
#include "support/vulkan.hpp"

namespace patchloom::demo {

/// The graphics pipelines that draw a surface straight from the compute passes' buffers.
class Painter {
public:
    /// A wireframe needs the device's fillModeNonSolid feature.
    Painter(const Vulkan& vulkan, vk::RenderPass render_pass, vk::SampleCountFlagBits samples,
            bool wireframe);

    /// Inside the render pass, with the viewport and the scissor set.
    void draw(vk::CommandBuffer commands, const gpu::Surface& surface, const Camera& camera) const;

private:
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline backdrop_;
    vk::UniquePipeline shaded_;
    vk::UniquePipeline wire_;
};

}  // namespace patchloom::demo
