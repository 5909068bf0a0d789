#pragma once

#include "viewer/graphics.hpp"

namespace patchloom::demo {

/// Dear ImGui on the window, at the scale that the window had when this was made.
class Overlay {
public:
    Overlay(const Window& window, const Graphics& graphics, vk::RenderPass render_pass);
    Overlay(const Overlay&) = delete;
    Overlay& operator=(const Overlay&) = delete;
    ~Overlay();

    [[nodiscard]] float content_scale() const { return content_scale_; }

    static void begin();

    /// Inside the render pass.
    static void draw(vk::CommandBuffer commands);

private:
    float content_scale_;
    vk::UniqueDescriptorPool pool_;
};

}  // namespace patchloom::demo
