#include "render/painter.hpp"

#include "patchloom_render_spirv.hpp"
#include "render/pipelines.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

// As surface.frag numbers them.
constexpr std::int32_t wires_mode = -1;
constexpr std::int32_t edge_lines_mode = -2;
constexpr std::int32_t open_lines_mode = -3;
enum Share : std::int32_t { whole_share, opaque_share, sheer_share, cap_share };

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
    : look_(finish.look),
      model_(finish.model),
      layout_(make_layout(vulkan, source.stages ? source.stages->set_layout : VK_NULL_HANDLE,
                          model_ != nullptr ? model_->descriptors().layout() : nullptr)) {
    const std::uint32_t labels = model_ != nullptr ? 2 : finish.has_colours ? 1 : 0;
    Style style{.vertex_shader = spirv::surface_vert[source.placed != nullptr ? 1 + labels : 0],
                .fragment_shader = finish.fragment_shader,
                .constant = static_cast<std::int32_t>(finish.look.mode),
                .more_constants = {whole_share, look_.is_cut ? 1 : 0, canvas.line_width()},
                .input = source.placed != nullptr ? source.placed : &positions_and_normals,
                .is_mirrored = source.is_mirrored};
    const auto made = [&](const Style& own) {
        return make_pipeline(vulkan, canvas.render_pass(), *layout_, own);
    };
    if (finish.fragment_shader.empty()) {
        backdrop_ = made({spirv::backdrop_vert, spirv::backdrop_frag});
        style.fragment_shader = spirv::surface_frag[labels];
    }
    const auto coat = [&](Share share, Layer layer) {
        style.more_constants.x = share;
        style.layer = layer;
        Style tiled = style;
        tiled.stages = source.stages;
        return Coat{made(tiled),
                    source.stages && source.placed != nullptr ? made(style) : vk::UniquePipeline()};
    };
    const Share solid = look_.transparency ? opaque_share : whole_share;
    const bool has_lines = look_.wireframe || look_.edges || look_.open_lines;
    coats_.push_back(coat(solid, has_lines ? Layer::under_wires : Layer::solid));
    if (look_.transparency) {
        sheer_.push_back(coat(sheer_share, Layer::in_front));
    }
    if (look_.is_cut) {
        caps_.push_back(coat(cap_share, Layer::counted));
        caps_.push_back(coat(cap_share, Layer::cap_colour));
        cap_depth_ = made({.vertex_shader = spirv::cap_vert,
                           .fragment_shader = spirv::cap_frag,
                           .layer = Layer::cap_depth});
    }
    if (look_.wireframe) {
        style.constant = wires_mode;
        style.mode = vk::PolygonMode::eLine;
        coats_.push_back(coat(solid, Layer::solid));
    }
    style.mode = vk::PolygonMode::eFill;
    style.topology = vk::PrimitiveTopology::eLineList;
    if (look_.edges && !source.stages) {
        style.constant = edge_lines_mode;
        edge_lines_ = coat(whole_share, Layer::in_front).pipeline;
    }
    if (look_.open_lines && !source.stages) {
        style.constant = open_lines_mode;
        open_lines_ = coat(whole_share, Layer::in_front).pipeline;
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
    apply(commands, camera, coats_, draw_surface);
}

// Beyond the plane, a line of sight that starts inside a solid leaves one more than it enters. The
// nearest face that it leaves by says which solid that is.
void Painter::draw_caps(vk::CommandBuffer commands, const Camera& camera,
                        const Draw& draw_surface) const {
    if (const std::optional<glm::vec3> depth =
            look_.is_cut ? section_depth(camera) : std::nullopt) {
        apply(commands, camera, caps_, draw_surface);
        push_in_place_of_camera(commands, *layout_, *depth);
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *cap_depth_);
        commands.draw(3, 1, 0, 0);
    }
}

void Painter::draw_transparent(vk::CommandBuffer commands, const Camera& camera,
                               const Draw& draw_surface) const {
    apply(commands, camera, sheer_, draw_surface);
}

// Wide lines are an optional feature, so a line is drawn once for each pixel of its width.
void Painter::draw_lines(vk::CommandBuffer commands, const Camera& camera, const Canvas& canvas,
                         const gpu::LiveScene& scene) const {
    begin(commands, camera);
    for (const auto& [pipeline, which, times] :
         {std::tuple(*edge_lines_, gpu::Edges::all, 1U), {*open_lines_, gpu::Edges::open, 2U}}) {
        const std::uint32_t width = times * canvas.line_width();
        for (std::uint32_t k = 0; pipeline && k < width * width; ++k) {
            const glm::vec2 shift =
                glm::vec2(glm::uvec2(k % width, k / width)) - static_cast<float>(width - 1) / 2;
            vk::Viewport port = canvas.viewport();
            port.x = shift.x;
            port.y = shift.y;
            commands.setViewport(0, port);
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
            must(scene.draw_edges(commands, which));
        }
    }
    commands.setViewport(0, canvas.viewport());
}

void Painter::begin(vk::CommandBuffer commands, const Camera& camera) const {
    push_camera(commands, *layout_, camera);
    if (model_ != nullptr) {
        bind_model(commands, *layout_, *model_);
    }
}

void Painter::apply(vk::CommandBuffer commands, const Camera& camera, std::span<const Coat> coats,
                    const Draw& draw_surface) const {
    for (const Coat& coat : coats) {
        begin(commands, camera);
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
