#pragma once

#include "viewer/graphics.hpp"

namespace patchloom::demo {

/// The swapchain and the frames in flight.
class Presenter {
public:
    static constexpr std::uint32_t frames_in_flight = 2;

    explicit Presenter(const Graphics& graphics);

    /// Waits for the oldest frame, and starts its commands anew. Null if there is no image to draw
    /// to yet.
    vk::CommandBuffer begin(glm::uvec2 window_pixels);

    /// Copies any canvas to the right of the image, lets `overlay` draw in render_pass(), and shows
    /// it.
    void finish(vk::Image canvas, glm::uvec2 canvas_size, const std::function<void()>& overlay);

    [[nodiscard]] vk::RenderPass render_pass() const { return *render_pass_; }
    [[nodiscard]] glm::uvec2 size() const { return {extent_.width, extent_.height}; }

private:
    struct Frame {
        vk::UniqueCommandBuffer commands;
        vk::UniqueFence finished;
        vk::UniqueSemaphore acquired;
    };
    struct Target {
        vk::Image image;
        vk::UniqueImageView view;
        vk::UniqueFramebuffer framebuffer;
        vk::UniqueSemaphore drawn;
    };

    bool remake(glm::uvec2 window_pixels);

    const Graphics& graphics_;
    vk::Device device_;
    vk::SurfaceFormatKHR format_;
    vk::UniqueRenderPass render_pass_;
    vk::UniqueSwapchainKHR swapchain_;
    vk::Extent2D extent_;
    glm::uvec2 made_for_{0};
    std::vector<Target> targets_;
    std::array<Frame, frames_in_flight> frames_;
    std::uint32_t frame_ = 0;
    std::uint32_t target_ = 0;
};

}  // namespace patchloom::demo
