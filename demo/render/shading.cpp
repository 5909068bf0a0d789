#include "render/shading.hpp"

#include <glm/ext/matrix_transform.hpp>

#include "patchloom_render_spirv.hpp"
#include "render/pipelines.hpp"

namespace patchloom::demo {
namespace {

/// As shade.frag declares it.
struct Lens {
    glm::mat4 to_eye;
    glm::vec2 size;
    std::uint32_t line_width;
};

}  // namespace

Shading::Shading(const Vulkan& vulkan, const Canvas& canvas, const Look& look)
    : canvas_(canvas),
      sampler_(vulkan.device.createSamplerUnique({})),
      depth_(vulkan, 0, vk::ShaderStageFlagBits::eFragment,
             vk::DescriptorImageInfo{*sampler_, canvas.depth().view,
                                     vk::ImageLayout::eDepthStencilReadOnlyOptimal}),
      layout_(make_layout(vulkan, depth_.layout(), nullptr)),
      pipeline_(make_pipeline(vulkan, canvas.render_pass(Canvas::Pass::shade), *layout_,
                              {.vertex_shader = spirv::backdrop_vert,
                               .fragment_shader = spirv::shade_frag,
                               .constant = (look.edges ? 1 : 0) + (look.ambient_occlusion ? 2 : 0),
                               .layer = Layer::shade})) {}

void Shading::draw(vk::CommandBuffer commands, const Camera& camera) const {
    const glm::dmat4 view = glm::translate(
        glm::dmat4(glm::dmat3(camera.to_eye) * double{camera.scale}), -glm::dvec3(camera.eye));
    const vk::Viewport port = canvas_.viewport();
    push_in_place_of_camera(commands, *layout_,
                            Lens{view * glm::inverse(glm::dmat4(camera.view_projection)),
                                 {port.width, port.height},
                                 canvas_.line_width()});
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, depth_.handle(), {});
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    commands.draw(3, 1, 0, 0);
}

}  // namespace patchloom::demo
