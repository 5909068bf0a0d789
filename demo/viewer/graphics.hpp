#pragma once

#include <functional>

#include "support/pipeline_cache.hpp"
#include "support/vulkan.hpp"
#include "viewer/window.hpp"

namespace patchloom::demo {

/// The viewer's own instance and device, which it lends to the engine as any renderer would.
class Graphics {
public:
    /// `index` is as `patchloom devices` numbers them. Throws Stopped.
    Graphics(const Window& window, std::optional<std::uint32_t> index);

    /// Submits what `record` records, and waits for the queue.
    void run(const std::function<void(vk::CommandBuffer)>& record) const;

    [[nodiscard]] vk::UniqueCommandBuffer make_commands() const;

    vk::UniqueInstance instance;
    vk::UniqueSurfaceKHR surface;
    vk::UniqueDevice device;
    std::optional<PipelineCache> cache;
    vk::UniqueCommandPool pool;
    vk::Queue queue;
    std::uint32_t queue_family = 0;
    gpu::Context context;
    std::string name;
    bool has_wireframe = false;
};

}  // namespace patchloom::demo
