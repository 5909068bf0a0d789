// Stands in for your engine: a device, a pipeline and a frame loop, with no curved surfaces in it.
#pragma once

#define VULKAN_HPP_NO_SETTERS
#define VULKAN_HPP_NO_SPACESHIP_OPERATOR
#define VULKAN_HPP_NO_CONSTRUCTORS
#include <span>

#include <glm/mat4x4.hpp>
#include <vulkan/vulkan.hpp>

class Renderer {
public:
    static constexpr std::uint32_t frames_in_flight = 3;
    static constexpr vk::Extent2D size{800, 600};

    /// Makes an instance, and picks the first device that can draw.
    Renderer();

    void open_device(const VkPhysicalDeviceFeatures& features, const void* more_features);

    /// Waits for the frame that last used these commands.
    vk::CommandBuffer begin_frame();

    /// Starts the render pass, with the pipeline bound.
    void begin_drawing(vk::CommandBuffer commands, const glm::mat4& view_projection) const;

    /// Submits, and does not wait.
    void end_frame(vk::CommandBuffer commands);

    /// Waits for every frame, and gives the last as rows of RGBA.
    std::span<const std::uint8_t> finish();

    vk::UniqueInstance instance;
    vk::PhysicalDevice physical;
    vk::UniqueDevice device;

private:
    struct Attachment {
        vk::UniqueDeviceMemory memory;
        vk::UniqueImage image;
        vk::UniqueImageView view;
    };

    vk::UniqueDeviceMemory allocate(const vk::MemoryRequirements& needs,
                                    vk::MemoryPropertyFlags flags);
    Attachment make_attachment(vk::Format format, vk::ImageUsageFlags usage,
                               vk::ImageAspectFlags aspect);
    void make_target();
    void make_pipeline();

    std::uint32_t queue_family_ = 0;
    std::uint32_t frame_ = 0;
    vk::UniqueCommandPool pool_;
    std::vector<vk::CommandBuffer> commands_;
    std::array<vk::UniqueFence, frames_in_flight> finished_;
    Attachment colour_;
    Attachment depth_;
    vk::UniqueDeviceMemory pixel_memory_;
    vk::UniqueBuffer pixels_;
    vk::UniqueRenderPass render_pass_;
    vk::UniqueFramebuffer framebuffer_;
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline pipeline_;
};
