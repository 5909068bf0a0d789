#pragma once

#include <optional>

#include "render/camera.hpp"
#include "render/canvas.hpp"
#include "render/drawing_stages.hpp"

namespace patchloom::demo {

enum class Layer {
    solid,
    under_wires,  ///< Solid, and pushed back a little.
    in_front,     ///< Blended, where nothing solid hides it.
    behind,       ///< Blended, where something does.
};

struct Style {
    std::span<const std::uint32_t> vertex_shader{};
    std::span<const std::uint32_t> fragment_shader{};
    std::int32_t constant = 0;  ///< Specialisation constant 0, of both.
    const VkPipelineVertexInputStateCreateInfo* input = nullptr;
    std::optional<DrawingStages> stages{};  ///< In place of that and the vertex shader.
    bool is_mirrored = false;
    vk::PrimitiveTopology topology = vk::PrimitiveTopology::eTriangleList;
    vk::PolygonMode mode = vk::PolygonMode::eFill;
    Layer layer = Layer::solid;
    vk::PipelineCreateFlags flags{};
};

/// With the camera as push constants. Either set may be null.
vk::UniquePipelineLayout make_layout(const Vulkan& vulkan, vk::DescriptorSetLayout tiles,
                                     vk::DescriptorSetLayout model);

void push_camera(vk::CommandBuffer commands, vk::PipelineLayout layout, const Camera& camera);

/// With any canvas's render pass, it suits them all.
vk::UniquePipeline make_pipeline(const Vulkan& vulkan, vk::RenderPass render_pass,
                                 vk::PipelineLayout layout, const Style& style);

}  // namespace patchloom::demo
