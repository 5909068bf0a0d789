#pragma once

#include <glm/vec4.hpp>

#include "render/look.hpp"
#include "render/parts.hpp"
#include "support/vulkan.hpp"

namespace patchloom::demo {

/// The patches themselves, for shaders that compare a mesh with them or draw their control net.
/// model.glsl reads it.
class ModelBuffer {
public:
    struct Net {
        std::uint32_t lines = 0;
        std::uint32_t dots = 0;
    };

    /// The parts are placed from `origin`, and only a model of one part has a net. In a quadratic
    /// loft's, P, A, B and C are told apart. Throws Stopped if the model is too large.
    ModelBuffer(const Vulkan& vulkan, const Assembly& model, const glm::dvec3& origin,
                bool is_loft = false);

    /// These two are for outside a render pass, and include their barriers.
    void record_points(vk::CommandBuffer commands, std::size_t first,
                       std::span<const glm::dvec3> points) const;

    /// `size` is the picture's, and `line_width` is in the canvas's own samples.
    void record_look(vk::CommandBuffer commands, const Look& look,
                     const std::optional<Legend>& legend, glm::vec2 size, float line_width) const;

    [[nodiscard]] const OneBindingSet& descriptors() const { return *descriptors_; }
    [[nodiscard]] Net net() const { return net_; }

private:
    void record_update(vk::CommandBuffer commands, vk::DeviceSize offset,
                       std::span<const std::byte> bytes) const;

    glm::dvec3 origin_;  // Of the first part's set.
    std::uint32_t parts_at_ = 0;
    glm::uvec4 starts_{0};  // In words: of the records, the points, the lines and the dots.
    Net net_;
    BoundBuffer bound_;
    std::optional<OneBindingSet> descriptors_;
};

}  // namespace patchloom::demo
