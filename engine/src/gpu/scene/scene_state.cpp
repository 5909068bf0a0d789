#include "gpu/scene/scene_state.hpp"

#include <glm/ext/matrix_transform.hpp>

#include "gpu/live/camera.hpp"

namespace patchloom::gpu {
namespace {

using Step = SceneView::Step;

// The least that a device with multiDrawIndirect takes in one call.
constexpr std::uint32_t most_draws_at_once = 65535;

// A rung has no lines. At half a pixel this level serves what is up to 32 pixels across, where they
// would only blacken it.
constexpr std::uint32_t finest_level_without_edges = 5;

LiveStyle style_of(const SceneOptions& options) {
    return {options.pipeline,
            options.fractional_spacing,
            {options.uvs, options.ids, options.tangents, options.compact},
            options.displacement,
            options.rays,
            options.edges};
}

Use readers_of(const SceneOptions& options) {
    const VkPipelineStageFlags tile_stages = VK_PIPELINE_STAGE_TESSELLATION_CONTROL_SHADER_BIT |
                                             VK_PIPELINE_STAGE_TESSELLATION_EVALUATION_SHADER_BIT;
    const VkPipelineStageFlags mesh_stages =
        VK_PIPELINE_STAGE_TASK_SHADER_BIT_EXT | VK_PIPELINE_STAGE_MESH_SHADER_BIT_EXT;
    const VkPipelineStageFlags tracing_stages =
        VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT | VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
    return {VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT | VK_PIPELINE_STAGE_VERTEX_INPUT_BIT |
                (options.pipeline == Pipeline::tessellation ? tile_stages : 0) |
                (options.pipeline == Pipeline::mesh ? mesh_stages : 0) |
                (options.rays ? tracing_stages : 0) | options.other_readers,
            VK_ACCESS_MEMORY_READ_BIT};
}

/// Two of the format's steps: one for rounding to it, and one for the rasteriser.
float depth_step_of(VkFormat format) {
    switch (format) {
        case VK_FORMAT_D16_UNORM:
        case VK_FORMAT_D16_UNORM_S8_UINT:
            return 0x1p-15F;
        case VK_FORMAT_X8_D24_UNORM_PACK32:
        case VK_FORMAT_D24_UNORM_S8_UINT:
            return 0x1p-23F;
        case VK_FORMAT_D32_SFLOAT:
        case VK_FORMAT_D32_SFLOAT_S8_UINT:
        case VK_FORMAT_R32_SFLOAT:
            return 0;  // The shader allows for the rounding of floats.
        default:
            fail(ErrorCode::invalid_argument, "occlusion needs an image with a format for depth");
    }
}

}  // namespace

SceneView::SceneView(const Engine& engine, std::uint32_t frames, bool timestamps, bool shares)
    : log(engine, frames, timestamps, shares), frame_rooms(frames) {
    while (depth_sets.size() < frames) {
        depth_sets.emplace_back(engine.vk(), engine.image_layout());
    }
}

detail::SceneState::SceneState(std::shared_ptr<Engine> shared, const SceneOptions& options)
    : engine(std::move(shared)),
      style(style_of(options)),
      colours(options.colours),
      vertex_input(style.layout),
      budget(engine->capabilities(), style, options.max_bytes, options.views),
      tables(budget, style),
      readers_(readers_of(options)),
      specialises_(options.specialise_stages),
      first_vertices_(options.first_vertices) {
    const std::uint32_t frames = engine->graveyard().frames_in_flight();
    if (frames == 0) {
        fail(ErrorCode::invalid_argument,
             "for a live scene, give its tessellator frames_in_flight");
    }
    if (options.views == 0 || options.views > most_views) {
        fail(ErrorCode::invalid_argument, "a scene has from 1 to {} views", most_views);
    }
    check_style(engine->capabilities(), style);
    if (options.rays && style.as_tiles()) {
        fail(ErrorCode::invalid_argument,
             "rays need the compute pipeline, which keeps its triangles");
    }
    if (options.edges && style.as_tiles()) {
        fail(ErrorCode::invalid_argument,
             "edges need the compute pipeline, which keeps its vertices");
    }
    if (options.rays) {
        rays_ = std::make_unique<SceneRays>(*engine, options.views, readers_);
    }
    budget.check(tables.needs(), "even an empty scene");
    while (views_.size() < options.views) {
        views_.emplace_back(*engine, frames, options.timestamps, budget.shares());
    }
}

ViewPasses detail::SceneState::passes_of(VkCommandBuffer commands, std::uint32_t number) const {
    const SceneView& view = views_[number];
    const ViewBuffers& buffers = buffers_->view(number);
    return {*engine,
            *pipelines_,
            buffers,
            view.log,
            commands,
            view.frame,
            buffers.job(pipelines_->job()),
            view.culling};
}

SceneView& detail::SceneState::view_at(std::uint32_t number, Step least, Step most) {
    if (number >= views_.size()) {
        fail(ErrorCode::invalid_argument, "the scene has {} views, so none is number {}",
             views_.size(), number);
    }
    if (views_[number].step < least || views_[number].step > most) {
        fail(ErrorCode::invalid_argument,
             "in each frame a view is culled, planned, emitted and drawn, in that order, and then "
             "perhaps has one second pass");
    }
    return views_[number];
}

void detail::SceneState::cull(VkCommandBuffer commands, std::uint32_t frame, const View& camera,
                              std::uint32_t number) {
    SceneView& view = view_at(number, Step::none, Step::second_pass);
    if (const char* fault = fault_in(camera, pipelines_->displaced_layout() != VK_NULL_HANDLE)) {
        fail(ErrorCode::invalid_argument, "{}", fault);
    }
    // Once a frame, so that all its views see one scene.
    if (const std::uint64_t now = engine->graveyard().frame();
        now != uploaded_in_ || view.step != Step::none) {
        take_feedback(frame);
        upload(commands);
        uploaded_in_ = now;
        instance_count_ = static_cast<std::uint32_t>(tables.needs().instances);
        draw_count_ = tables.most_draws();
        rung_version_ = tables.rungs.version();
    }
    view.frame = static_cast<std::uint32_t>(frame % view.frame_rooms.size());
    view.frame_rooms[view.frame] = buffers_->view(number).layout.room.vertices;
    view.view = camera;
    view.has_rays = false;
    view.culling = culling_data(camera);
    view.culling.shares =
        std::min(view.culling.shares, style.edges ? finest_level_without_edges : ~0U);
    view.culling.instance_count = instance_count_;
    view.culling.draw_count = draw_count_;
    if (camera.occlusion && camera.cull && view.history) {
        const glsl::Culling& last = view.history->culling;
        view.culling.depth_camera =
            glm::translate(glm::dmat4(last.depth_camera), camera.origin - view.history->origin);
        view.culling.depth_sign = last.depth_sign;
        view.culling.depth_step = last.depth_step;
        view.culling.has_pyramid = 1;
    }
    engine->vk().barrier(commands, readers_ | use::compute | use::transfer,
                         use::compute | use::transfer);
    const ViewPasses passes = passes_of(commands, number);
    passes.start(view_data(camera));
    passes.cull();
    view.step = Step::culled;
}

void detail::SceneState::plan(VkCommandBuffer commands, std::uint32_t number) {
    SceneView& view = view_at(number, Step::culled, Step::culled);
    passes_of(commands, number).plan();
    view.step = Step::planned;
}

void detail::SceneState::emit(VkCommandBuffer commands, std::uint32_t number) {
    SceneView& view = view_at(number, Step::planned, Step::planned);
    passes_of(commands, number).emit(view.view.displacement_set);
    engine->vk().barrier(commands, use::compute | use::transfer, readers_ | use::host);
    view.step = view.culling.pass == glsl::in_second_pass ? Step::second_pass : Step::emitted;
}

void detail::SceneState::second_pass(VkCommandBuffer commands, const DepthImage& depth,
                                     std::uint32_t number) {
    SceneView& view = view_at(number, Step::emitted, Step::emitted);
    const VkViewport& port = depth.viewport;
    if (!view.view.occlusion || depth.view == VK_NULL_HANDLE ||
        !std::isnormal(port.width * port.height * (port.maxDepth - port.minDepth))) {
        fail(ErrorCode::invalid_argument,
             "a second pass needs a view with occlusion, a depth image and its viewport");
    }
    glsl::Culling culling = culling_data(view.view);
    culling.depth_viewport = {port.x, port.y, port.width, port.height};
    culling.depth_range = {port.minDepth, port.maxDepth};
    culling.depth_step = depth_step_of(depth.format) / std::abs(port.maxDepth - port.minDepth);
    culling.has_pyramid = 1;
    culling.pass = glsl::in_second_pass;
    culling.instance_count = instance_count_;
    culling.draw_count = draw_count_;
    view.culling = culling;
    view.history = {culling, view.view.origin};

    const ImageSet& set = view.depth_sets[view.frame];
    set.point_at(engine->vk(), depth.view, depth.layout);
    engine->vk().barrier(commands, readers_ | use::compute | use::transfer,
                         use::compute | use::transfer);
    passes_of(commands, number).recull(set, depth.samples);
    view.step = Step::culled;
    plan(commands, number);
    emit(commands, number);
}

void detail::SceneState::draw(VkCommandBuffer commands, const DrawOptions& options) {
    const bool has_second =
        view_at(options.view, Step::emitted, Step::second_pass).step == Step::second_pass;
    const bool draws_tiles = style.as_tiles() && options.cut_patches;
    if (draws_tiles &&
        (options.layout == VK_NULL_HANDLE ||
         (budget.shares() && options.shared_meshes && options.shared_pipeline == VK_NULL_HANDLE))) {
        fail(ErrorCode::invalid_argument,
             "to draw with tessellation or mesh shaders, give their layout and a pipeline for "
             "shared meshes");
    }
    const DeviceApi& vk = engine->vk();
    const ViewBuffers& view = buffers_->view(options.view);
    const std::uint32_t patch_pass = options.both_passes ? 2 : has_second ? 1 : 0;
    if (draws_tiles) {
        draw_patches(vk, commands, view, patch_pass, options.layout);
    }
    if (style.as_tiles() && options.shared_pipeline != VK_NULL_HANDLE) {
        vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, options.shared_pipeline);
    }
    const BufferRange& drawn = view.drawn.range();
    vk.vkCmdBindVertexBuffers(commands, placement_binding, 1, &drawn.buffer, &drawn.offset);
    if (!style.as_tiles() && options.cut_patches) {
        draw_patches(vk, commands, view, patch_pass, options.layout);
    }
    if (draw_count_ == 0 || !options.shared_meshes) {
        return;
    }
    bind_batch(vk, commands, buffers_->rungs());
    const glsl::Lists& lists = view.layout.lists;
    constexpr std::uint32_t stride = sizeof(glsl::DrawCommand);
    const std::uint32_t last = has_second ? 1 : 0;
    for (std::uint32_t pass = options.both_passes ? 0 : last; pass <= last; ++pass) {
        for (std::uint32_t first = 0; first < draw_count_; first += most_draws_at_once) {
            vk.vkCmdDrawIndexedIndirect(
                commands, view.lists.handle(),
                VkDeviceSize{lists.commands_at + pass * lists.draw_capacity + first} * stride,
                std::min(draw_count_ - first, most_draws_at_once), stride);
        }
    }
}

void detail::SceneState::draw_edges(VkCommandBuffer commands, Edges which, std::uint32_t number) {
    view_at(number, Step::emitted, Step::second_pass);
    if (!style.edges) {
        fail(ErrorCode::invalid_argument, "to draw its edges, create the scene with them");
    }
    const DeviceApi& vk = engine->vk();
    const ViewBuffers& view = buffers_->view(number);
    const EdgeLines lines = view.edge_lines();
    Batch batch = view.writer.output();
    batch.indices = lines.indices;
    bind_batch(vk, commands, batch);
    const BufferRange& drawn = view.drawn.range();
    vk.vkCmdBindVertexBuffers(commands, placement_binding, 1, &drawn.buffer, &drawn.offset);
    for (const Edges kind : {Edges::shared, Edges::open}) {
        if (which == kind || which == Edges::all) {
            vk.vkCmdDrawIndexedIndirect(commands, lines.commands.buffer,
                                        kind == Edges::open ? lines.commands.size / 2 : 0, 1, 0);
        }
    }
}

RayScene detail::SceneState::build_rays(VkCommandBuffer commands, RayUpdate update,
                                        std::uint32_t number) {
    SceneView& view = view_at(number, Step::emitted, Step::second_pass);
    if (!rays_ || view.view.occlusion) {
        fail(ErrorCode::invalid_argument,
             "tracing needs a scene that was created with rays, and a view without occlusion");
    }
    if (view.has_rays || rung_version_ != tables.rungs.version()) {
        fail(ErrorCode::invalid_argument,
             "record a view's rays once after each record of it, before any prototype changes");
    }
    const RayScene traced =
        rays_->record(commands, {tables, *buffers_, number, view.frame, instance_count_}, update);
    view.has_rays = true;
    return traced;
}

SceneReport detail::SceneState::report(std::uint32_t frame, std::uint32_t number) const {
    if (number >= views_.size() || views_[number].log.outcome(frame).excess == 0) {
        return {};
    }
    const SceneView& view = views_[number];
    const glsl::Outcome outcome = view.log.outcome(frame);
    const std::uint64_t had = view.frame_rooms[frame % view.frame_rooms.size()];
    const ViewLayout next = budget.view_layout(buffers_->room(), vertices_after(outcome, had));
    return {view.log.report(frame), outcome.cut_instances, outcome.shared_instances,
            std::uint64_t{outcome.shared_triangles_high} << 32 | outcome.shared_triangles_low,
            outcome.request_count == 0 && next.room.vertices <= had};
}

}  // namespace patchloom::gpu
