#pragma once

#include <optional>

#include "render/camera.hpp"
#include "render/canvas.hpp"
#include "render/drawing_stages.hpp"

namespace patchloom::demo {

inline constexpr auto camera_stages =
    vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment;

enum class Layer {
    solid,
    under_wires,  ///< Solid, and pushed back a little.
    in_front,     ///< Blended, where nothing solid hides it.
    behind,       ///< Blended, where something does.
    shade,        ///< Multiplies all that is there.

    // A section is capped where the stencil says that the plane is inside a solid.
    counted,     ///< Draws nothing, and adds back faces to the stencil and takes front ones off.
    cap_colour,  ///< The back faces there.
    cap_depth,   ///< Only its depth there, whatever was in front.
};

struct Style {
    std::span<const std::uint32_t> vertex_shader{};
    std::span<const std::uint32_t> fragment_shader{};
    std::int32_t constant = 0;  ///< Specialisation constant 0, of both.
    glm::ivec3 more_constants{0};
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

template <class Constants>
void push_in_place_of_camera(vk::CommandBuffer commands, vk::PipelineLayout layout,
                             const Constants& constants) {
    static_assert(sizeof(Constants) <= sizeof(Camera));
    commands.pushConstants(layout, camera_stages, 0, sizeof(constants), &constants);
}

vk::UniquePipeline make_pipeline(const Vulkan& vulkan, vk::RenderPass render_pass,
                                 vk::PipelineLayout layout, const Style& style);

}  // namespace patchloom::demo
