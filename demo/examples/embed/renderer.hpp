// Stands in for your engine: a device, a shadow map, a picture with ids and a frame loop, with no
// curved surfaces in it.
#pragma once

#define VULKAN_HPP_NO_SETTERS
#define VULKAN_HPP_NO_SPACESHIP_OPERATOR
#define VULKAN_HPP_NO_CONSTRUCTORS
#include <span>

#include <glm/mat4x4.hpp>
#include <vulkan/vulkan.hpp>

inline glm::vec2 size_of(vk::Extent2D extent) {
    return {extent.width, extent.height};
}

class Renderer {
public:
    static constexpr std::uint32_t frames_in_flight = 3;
    static constexpr vk::Extent2D size{800, 600};
    static constexpr vk::Extent2D shadow_size{1536, 1229};
    static constexpr vk::Format depth_format = vk::Format::eD16Unorm;

    /// The second goes on with the picture that the first began.
    enum class Pass { shadow, first, second };

    struct Cameras {
        glm::mat4 view_projection;
        glm::mat4 to_light;
    };

    /// By rows.
    struct Picture {
        std::span<const std::uint8_t> colours;  ///< RGBA.
        std::span<const std::uint32_t> ids;     ///< ~0 where there is nothing.
    };

    static vk::Viewport viewport_of(vk::Extent2D extent) {
        return {0, 0, static_cast<float>(extent.width), static_cast<float>(extent.height), 0, 1};
    }

    /// Makes an instance, and picks the first device that can draw.
    Renderer();

    void open_device(const VkPhysicalDeviceFeatures& features, const void* more_features,
                     std::span<const char* const> wanted = {});

    /// A fragment shader that is given takes the place of the one with a shadow map, and reads
    /// set 1.
    void make_pipelines(const VkPipelineVertexInputStateCreateInfo& input,
                        std::span<const std::uint32_t> fragment = {},
                        vk::DescriptorSetLayout second_set = {});

    /// Waits for the frame that last used these commands.
    vk::CommandBuffer begin_frame();

    /// Starts a render pass, with its pipeline bound.
    void begin_pass(vk::CommandBuffer commands, Pass pass, const Cameras& cameras,
                    vk::DescriptorSet second_set = {}) const;

    /// Between passes, shaders can read it.
    [[nodiscard]] vk::ImageView depth_view() const { return *depth_.view; }

    /// Submits, and does not wait.
    void end_frame(vk::CommandBuffer commands);

    /// Waits for every frame, and gives the last.
    Picture finish();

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
    Attachment make_attachment(vk::Format format, vk::Extent2D extent);
    void make_targets();
    void make_shadow_set();
    [[nodiscard]] vk::UniqueRenderPass make_render_pass(Pass pass) const;
    [[nodiscard]] vk::UniquePipeline make_pipeline(
        Pass pass, const VkPipelineVertexInputStateCreateInfo& input,
        std::span<const std::uint32_t> fragment) const;

    static constexpr vk::Format colour_format = vk::Format::eR8G8B8A8Srgb;
    static constexpr vk::Format id_format = vk::Format::eR32Uint;

    std::uint32_t queue_family_ = 0;
    std::uint32_t frame_ = 0;
    vk::UniqueCommandPool pool_;
    std::vector<vk::CommandBuffer> commands_;
    std::array<vk::UniqueFence, frames_in_flight> finished_;
    Attachment colour_;
    Attachment ids_;
    Attachment depth_;
    Attachment shadow_;
    vk::UniqueDeviceMemory pixel_memory_;
    vk::UniqueBuffer pixels_;  // The colours, and then the ids.
    std::array<vk::UniqueRenderPass, 3> render_passes_;
    vk::UniqueFramebuffer shadow_framebuffer_;
    vk::UniqueFramebuffer framebuffer_;
    vk::UniqueSampler sampler_;
    vk::UniqueDescriptorSetLayout set_layout_;
    vk::UniqueDescriptorPool descriptor_pool_;
    vk::DescriptorSet shadow_set_;
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline shadow_pipeline_;
    vk::UniquePipeline pipeline_;
};
