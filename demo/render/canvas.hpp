#pragma once

#include "patchloom/gpu/live_scene.hpp"
#include "render/picture.hpp"
#include "support/vulkan.hpp"

namespace patchloom::demo {

/// An off-screen target: multisampled, drawn at 1 or 2 times the size, then reduced and copied to
/// the host.
class Canvas {
public:
    static constexpr auto samples = vk::SampleCountFlagBits::e4;  // Every device has this.

    /// A picture is drawn in one render pass, or in several with its depth read between them.
    /// `shade` has only the colour attached, so its fragments may read the depth.
    enum class Pass { only, first, middle, last, shade };

    /// Sections need the stencil. Pipelines suit all canvases that agree on that.
    Canvas(const Vulkan& vulkan, glm::uvec2 size, std::uint32_t times, bool with_stencil = false);

    [[nodiscard]] glm::uvec2 size() const { return {size_.width, size_.height}; }

    /// In its own pixels, of a line that is one wide in the picture.
    [[nodiscard]] std::uint32_t line_width() const { return drawn_size_.width / size_.width; }
    [[nodiscard]] vk::Viewport viewport() const;

    [[nodiscard]] vk::RenderPass render_pass(Pass pass = Pass::only) const {
        return *render_passes_[static_cast<std::size_t>(pass)];
    }

    /// What was drawn, in the layout of a transfer's source.
    [[nodiscard]] vk::Image image() const { return *resolved_.image; }

    /// As the first pass leaves it.
    [[nodiscard]] gpu::DepthImage depth() const;

    /// Starts the render pass, and sets the viewport and the scissor.
    void begin(vk::CommandBuffer commands, Pass pass = Pass::only) const;
    static void end(vk::CommandBuffer commands) { commands.endRenderPass(); }

    void record_read_back(vk::CommandBuffer commands) const;

    /// Once that has run.
    [[nodiscard]] Picture picture() const;

private:
    struct Image {
        vk::UniqueDeviceMemory memory;
        vk::UniqueImage image;
        vk::UniqueImageView view;
        vk::UniqueImageView with_stencil;
    };

    [[nodiscard]] Image make_image(vk::Format format, vk::Extent2D extent,
                                   vk::SampleCountFlagBits count, vk::ImageUsageFlags usage) const;
    [[nodiscard]] vk::UniqueRenderPass make_render_pass(Pass pass) const;

    Vulkan vulkan_;
    vk::Extent2D size_;
    vk::Extent2D drawn_size_;
    vk::Format depth_format_;
    Image colour_;
    Image depth_;
    Image resolved_;
    Image reduced_;
    BoundBuffer pixels_;
    std::array<vk::UniqueRenderPass, 5> render_passes_;  // All but `shade` are compatible.
    vk::UniqueFramebuffer framebuffer_;
    vk::UniqueFramebuffer colour_framebuffer_;
};

}  // namespace patchloom::demo
