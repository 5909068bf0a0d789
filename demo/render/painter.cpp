#include "render/painter.hpp"

#include "patchloom_render_spirv.hpp"
#include "render/pipelines.hpp"

namespace patchloom::demo {
namespace {

constexpr std::int32_t wires_mode = -1;

constexpr std::array<VkVertexInputBindingDescription, 2> plain_bindings{{{0, 12}, {1, 12}}};
constexpr std::array<VkVertexInputAttributeDescription, 2> plain_attributes{
    {{0, 0, VK_FORMAT_R32G32B32_SFLOAT}, {1, 1, VK_FORMAT_R32G32B32_SFLOAT}}};
constexpr VkPipelineVertexInputStateCreateInfo positions_and_normals{
    VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
    nullptr,
    0,
    2,
    plain_bindings.data(),
    2,
    plain_attributes.data()};

void bind_model(vk::CommandBuffer commands, vk::PipelineLayout layout, const ModelBuffer& model) {
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, layout, 1,
                                model.descriptors().handle(), {});
}

}  // namespace

Painter::Painter(const Vulkan& vulkan, const Canvas& canvas, const Finish& finish,
                 const Source& source)
    : model_(finish.model),
      layout_(make_layout(vulkan, source.stages ? source.stages->set_layout : VK_NULL_HANDLE,
                          model_ != nullptr ? model_->descriptors().layout() : nullptr)) {
    const std::uint32_t labels = model_ != nullptr ? 2 : finish.has_colours ? 1 : 0;
    Style style{.vertex_shader = spirv::surface_vert[source.placed != nullptr ? 1 + labels : 0],
                .fragment_shader = finish.fragment_shader,
                .constant = static_cast<std::int32_t>(finish.look.mode),
                .input = source.placed != nullptr ? source.placed : &positions_and_normals,
                .is_mirrored = source.is_mirrored,
                .layer = finish.look.wireframe ? Layer::under_wires : Layer::solid};
    if (finish.fragment_shader.empty()) {
        backdrop_ = make_pipeline(vulkan, canvas.render_pass(), *layout_,
                                  {spirv::backdrop_vert, spirv::backdrop_frag});
        style.fragment_shader = spirv::surface_frag[labels];
    }
    const auto add_coat = [&] {
        Style tiled = style;
        tiled.stages = source.stages;
        coats_.push_back({make_pipeline(vulkan, canvas.render_pass(), *layout_, tiled),
                          source.stages && source.placed != nullptr
                              ? make_pipeline(vulkan, canvas.render_pass(), *layout_, style)
                              : vk::UniquePipeline()});
    };
    add_coat();
    if (finish.look.wireframe) {
        style.constant = wires_mode;
        style.mode = vk::PolygonMode::eLine;
        style.layer = Layer::solid;
        add_coat();
    }
}

void Painter::draw_backdrop(vk::CommandBuffer commands, const Camera& camera) const {
    if (backdrop_) {
        push_camera(commands, *layout_, camera);
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *backdrop_);
        commands.draw(3, 1, 0, 0);
    }
}

void Painter::draw(vk::CommandBuffer commands, const Camera& camera,
                   const Draw& draw_surface) const {
    push_camera(commands, *layout_, camera);
    if (model_ != nullptr) {
        bind_model(commands, *layout_, *model_);
    }
    for (const Coat& coat : coats_) {
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *coat.pipeline);
        draw_surface({.layout = *layout_,
                      .shared_pipeline = *coat.for_shared,
                      .shared_meshes = !coat.for_shared});
        if (coat.for_shared) {
            // Lavapipe 26 loses a vertex shader's push constants in a draw of mesh shaders.
            push_camera(commands, *layout_, camera);
            draw_surface({.cut_patches = false});
        }
    }
}

NetPainter::NetPainter(const Vulkan& vulkan, const Canvas& canvas, const ModelBuffer& model)
    : model_(model), layout_(make_layout(vulkan, nullptr, model.descriptors().layout())) {
    for (int i = 0; i < std::ssize(pipelines_); ++i) {
        pipelines_[i] =
            make_pipeline(vulkan, canvas.render_pass(), *layout_,
                          {.vertex_shader = spirv::net_vert,
                           .fragment_shader = spirv::net_frag,
                           .constant = i % 2,
                           .topology = i % 2 == 0 ? vk::PrimitiveTopology::eLineList
                                                  : vk::PrimitiveTopology::eTriangleList,
                           .layer = i < 2 ? Layer::behind : Layer::in_front});
    }
}

void NetPainter::draw(vk::CommandBuffer commands, const Camera& camera) const {
    push_camera(commands, *layout_, camera);
    bind_model(commands, *layout_, model_);
    for (std::size_t i = 0; i < pipelines_.size(); ++i) {
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines_[i]);
        commands.draw(i % 2 == 0 ? 2 * model_.net().lines : 6 * model_.net().dots, 1, 0,
                      i < 2 ? 1 : 0);
    }
}

}  // namespace patchloom::demo
