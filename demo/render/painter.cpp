#include "render/painter.hpp"

#include "patchloom_render_spirv.hpp"
#include "render/pipelines.hpp"

namespace patchloom::demo {
namespace {

constexpr std::int32_t wires_mode = -1;

void bind_model(vk::CommandBuffer commands, vk::PipelineLayout layout, const ModelBuffer& model) {
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, layout, 1,
                                model.descriptors().handle(), {});
}

}  // namespace

Painter::Painter(const Vulkan& vulkan, const Canvas& canvas, const Finish& finish,
                 const std::optional<gpu::TessellationStages>& stages)
    : model_(finish.model),
      layout_(make_layout(vulkan, stages ? stages->set_layout : VK_NULL_HANDLE,
                          model_ != nullptr ? model_->descriptors().layout() : nullptr)) {
    const std::uint32_t labels = model_ != nullptr ? 1 : 0;
    Style style{.vertex_shader = spirv::surface_vert[labels],
                .fragment_shader = finish.fragment_shader,
                .constant = static_cast<std::int32_t>(finish.look.mode),
                .vertex_arrays = stages ? 0 : 2 + 2 * labels,
                .tessellation = stages,
                .layer = finish.look.wireframe ? Layer::under_wires : Layer::solid};
    if (finish.fragment_shader.empty()) {
        backdrop_ =
            make_pipeline(vulkan, canvas, *layout_, {spirv::backdrop_vert, spirv::backdrop_frag});
        style.fragment_shader = spirv::surface_frag[labels];
    }
    shaded_ = make_pipeline(vulkan, canvas, *layout_, style);
    if (finish.look.wireframe) {
        style.constant = wires_mode;
        style.mode = vk::PolygonMode::eLine;
        style.layer = Layer::solid;
        wire_ = make_pipeline(vulkan, canvas, *layout_, style);
    }
}

void Painter::draw(vk::CommandBuffer commands, const gpu::Surface& surface,
                   const Camera& camera) const {
    draw_coats(commands, camera, [&] { surface.draw(commands); });
}

void Painter::draw(vk::CommandBuffer commands, const gpu::LiveSurface& surface,
                   const Camera& camera) const {
    draw_coats(commands, camera, [&] { surface.draw(commands, *layout_); });
}

void Painter::draw_coats(vk::CommandBuffer commands, const Camera& camera,
                         const std::function<void()>& draw_surface) const {
    push_camera(commands, *layout_, camera);
    if (model_ != nullptr) {
        bind_model(commands, *layout_, *model_);
    }
    if (backdrop_) {
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *backdrop_);
        commands.draw(3, 1, 0, 0);
    }
    for (const vk::Pipeline pipeline : {*shaded_, *wire_}) {
        if (pipeline) {
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
            draw_surface();
        }
    }
}

NetPainter::NetPainter(const Vulkan& vulkan, const Canvas& canvas, const ModelBuffer& model)
    : model_(model), layout_(make_layout(vulkan, nullptr, model.descriptors().layout())) {
    for (int i = 0; i < std::ssize(pipelines_); ++i) {
        pipelines_[i] =
            make_pipeline(vulkan, canvas, *layout_,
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
