#include <algorithm>
#include <utility>

#include "core/failure.hpp"
#include "gpu/live/buffer_update.hpp"
#include "gpu/live/camera.hpp"
#include "gpu/live/live_state.hpp"
#include "gpu/live/prototype_block.hpp"
#include "gpu/surface_state.hpp"
#include "gpu/tasks.hpp"
#include "patch/deformable_data.hpp"

namespace patchloom::gpu {
namespace {

/// With room for that many vertices, as LiveOptions::max_vertices says.
ViewLayout layout_with(ViewRoom room, std::uint32_t max_vertices, const LiveStyle& style,
                       const Capabilities& capabilities) {
    room.vertices = greatest_allowed(least_vertices_per_item * room.items,
                                     max_vertices > 0 ? max_vertices : (1U << 20) + 16 * room.items,
                                     [&](std::uint64_t vertices) {
                                         room.vertices = vertices;
                                         return ViewLayout(room, style).fits(capabilities);
                                     });
    ViewLayout layout(room, style);
    return layout;
}

/// All that is known of a surface before anything is allocated.
struct SurfaceDraft {
    SurfaceDraft(const Capabilities& capabilities, const PatchSet& set, const LiveOptions& options,
                 bool weights_may_change = false)
        : style{options.pipeline,
                options.fractional_spacing,
                {options.uvs, options.output.ids, options.output.tangents, options.output.compact},
                options.displacement},
          model(set, options.output.materials),
          block(model, PatchOrder::given, style.wave(), weights_may_change),
          layout(layout_with(room_for(options), options.max_vertices, style, capabilities)) {
        if (const std::vector<std::string> lost = model.lost_faces(""); !lost.empty()) {
            fail(ErrorCode::invalid_input, "could not mesh {}", lost.front());
        }
        const VkDeviceSize most = capabilities.max_binding_bytes;
        if (!layout.fits(capabilities) ||
            model.set().points().size() * sizeof(ControlPoint) > most) {
            fail(
                ErrorCode::limit_exceeded,
                "{} patches, in {} instances, do not fit this device's storage bindings of {} MiB; "
                "use a live scene, or share them out among several live surfaces",
                model.set().patches().size(), layout.room.instances, most >> 20);
        }
    }

    /// The list of all its clusters follows the block.
    [[nodiscard]] ViewRoom room_for(const LiveOptions& options) const {
        const std::size_t patches = model.set().patches().size();
        const std::size_t instances = std::max<std::size_t>(options.instances.size(), 1);
        const std::size_t list = (patches / glsl::cluster_size + 2) * sizeof(glsl::StaleCluster);
        return {header_steps + block.steps() + list / step_bytes + 1, 1, instances,
                patches * instances};
    }

    LiveStyle style;
    LiveModel model;
    PrototypeBlock block;
    ViewLayout layout;
};

void stage_input(detail::LiveState& state, const SurfaceDraft& draft,
                 const PrototypeBlock::Packed& packed, std::span<const glm::mat4> instances) {
    std::vector<glsl::StaleCluster> clusters;
    list_as_stale(packed.prototype, clusters);
    const VkDeviceSize list_offset = (header_steps + draft.block.steps()) * step_bytes;
    state.clusters = {static_cast<std::uint32_t>(list_offset / sizeof(clusters[0])),
                      packed.prototype.cluster_count};

    const VkDeviceSize point_bytes = std::span(packed.points).size_bytes();
    const VkDeviceSize tables = aligned_for_binding(point_bytes) + instances.size_bytes();
    const VkDeviceSize prototype_offset =
        draft.layout.lists.prototypes_at * sizeof(packed.prototype);
    state.input = Buffer(*state.engine, tables, table_usage, Memory::device);
    state.points = {state.input.handle(), 0, point_bytes};
    state.instances = {state.input.handle(), aligned_for_binding(point_bytes),
                       instances.size_bytes()};
    state.staging = Buffer(*state.engine, tables + prototype_offset + sizeof(packed.prototype),
                           VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Memory::upload);
    const auto put = [&](VkDeviceSize offset, auto values) {
        std::ranges::copy(std::as_bytes(values), state.staging.mapped() + offset);
    };
    put(0, std::span(packed.points));
    put(state.instances.offset, instances);
    put(tables + header_steps * step_bytes, std::span(packed.words));
    put(tables + list_offset, std::span(clusters));
    put(tables + prototype_offset, std::span(&packed.prototype, 1));
}

std::unique_ptr<ViewBuffers> make_buffers(const detail::LiveState& state, ViewLayout layout,
                                          const OutputBuffers& given) {
    check_buffers(given, layout.mesh.output());
    layout.mesh.piece_count = static_cast<std::uint32_t>(layout.room.items / layout.room.instances);
    return std::make_unique<ViewBuffers>(*state.engine, layout, *state.pipelines, state.points,
                                         state.instances, given);
}

/// The tables never change, so this can do no harm at any time.
void record_tables(const detail::LiveState& state, VkCommandBuffer commands) {
    const VkDeviceSize header = header_steps * step_bytes;
    const VkDeviceSize from = state.input.size() + header;
    const VkBufferCopy region{from, header, state.staging.size() - from};
    state.engine->vk().vkCmdCopyBuffer(commands, state.staging.handle(),
                                       state.buffers->tables.handle(), 1, &region);
}

/// `model` is null unless the set is that of a deformable one.
std::unique_ptr<detail::LiveState, detail::Retire> make_surface(const Tessellator& tessellator,
                                                                const PatchSet& set,
                                                                const Deformable* model,
                                                                const LiveOptions& options) {
    auto state = std::make_unique<detail::LiveState>();
    state->engine = detail::Access::engine(tessellator);
    Engine& engine = *state->engine;
    const SurfaceDraft draft(engine.capabilities(), set, options,
                             model != nullptr && set.is_rational());
    check_style(engine.capabilities(), draft.style);
    state->style = draft.style;
    state->origin = set.origin();
    state->is_trimmed = set.is_trimmed();
    state->pipelines = std::make_unique<LivePipelines>(engine, draft.style, draft.model.kinds(),
                                                       draft.layout.room.items, false);
    state->log = std::make_unique<FrameLog>(
        engine, std::max(engine.graveyard().frames_in_flight(), 1U), options.timestamps, false);
    const PrototypeBlock::Packed packed = draft.block.pack(header_steps, 0);
    const glm::mat4 unmoved(1);
    stage_input(*state, draft, packed,
                options.instances.empty() ? std::span(&unmoved, 1) : options.instances);
    if (model != nullptr) {
        state->deformer = std::make_unique<Deformer>(engine, *model, packed, header_steps);
    }
    state->buffers = make_buffers(*state, draft.layout, options.output.buffers);
    return std::unique_ptr<detail::LiveState, detail::Retire>(state.release());
}

}  // namespace

void detail::Retire::operator()(LiveState* state) const noexcept {
    retire(state);
}

LiveSurface::LiveSurface(std::unique_ptr<detail::LiveState, detail::Retire> state)
    : state_(std::move(state)) {}
LiveSurface::LiveSurface(LiveSurface&& other) noexcept = default;
LiveSurface& LiveSurface::operator=(LiveSurface&& other) noexcept = default;
LiveSurface::~LiveSurface() = default;

Result<LiveSurface> LiveSurface::create(const Tessellator& tessellator, const PatchSet& set,
                                        const LiveOptions& options) {
    return guarded<LiveSurface>(
        [&] { return LiveSurface(make_surface(tessellator, set, nullptr, options)); });
}

Result<LiveSurface> LiveSurface::create(const Tessellator& tessellator, const Deformable& model,
                                        const LiveOptions& options) {
    return guarded<LiveSurface>(
        [&] { return LiveSurface(make_surface(tessellator, *model.rest(), &model, options)); });
}

Result<OutputSizes> LiveSurface::output_sizes(const Tessellator& tessellator, const PatchSet& set,
                                              const LiveOptions& options) {
    return guarded<OutputSizes>([&] {
        return SurfaceDraft(detail::Access::engine(tessellator)->capabilities(), set, options)
            .layout.mesh.output();
    });
}

Status LiveSurface::resize(VkCommandBuffer commands, std::uint32_t max_vertices,
                           const OutputBuffers& buffers) {
    return guarded<Done>([&] {
        Engine& engine = *state_->engine;
        if (engine.graveyard().frames_in_flight() == 0) {
            fail(ErrorCode::invalid_argument,
                 "to resize a surface, give its tessellator frames_in_flight");
        }
        const ViewLayout layout = layout_with(state_->buffers->layout.room, max_vertices,
                                              state_->style, engine.capabilities());
        engine.graveyard().bury(
            std::exchange(state_->buffers, make_buffers(*state_, layout, buffers)));
        engine.vk().barrier(commands, use::anything, use::transfer);
        record_tables(*state_, commands);
        engine.vk().barrier(commands, use::transfer, use::anything);
        return Done{};
    });
}

void LiveSurface::record_upload(VkCommandBuffer commands) const {
    const DeviceApi& vk = state_->engine->vk();
    vk.barrier(commands, use::anything, use::transfer);
    const VkBufferCopy all{0, 0, state_->input.size()};
    vk.vkCmdCopyBuffer(commands, state_->staging.handle(), state_->input.handle(), 1, &all);
    record_tables(*state_, commands);
    if (state_->deformer) {
        state_->deformer->record_upload(commands);
    }
    vk.barrier(commands, use::transfer, use::anything);
    state_->has_recorded_upload = true;
}

Status LiveSurface::record_points(VkCommandBuffer commands, std::uint32_t first,
                                  std::span<const glm::dvec3> points) const {
    if (state_->is_trimmed) {
        return Error{ErrorCode::invalid_argument, "the points of a trimmed model cannot be moved"};
    }
    if (state_->deformer) {
        return Error{ErrorCode::invalid_argument,
                     "a deformable model's patches follow record_pose, and not record_points"};
    }
    return guarded<Done>([&] {
        record_update(state_->engine->vk(), commands, this->points(), first, points.size(),
                      [&](std::size_t i) { return split_point(points[i] - state_->origin); });
        return Done{};
    });
}

Status LiveSurface::record_pose(VkCommandBuffer commands, std::uint32_t first,
                                std::span<const glm::dvec3> points,
                                std::span<const double> weights) const {
    return guarded<Done>([&] {
        if (!state_->deformer) {
            fail(ErrorCode::invalid_argument, "this surface was not made from a deformable model");
        }
        check_pose(state_->deformer->model(), first, points, weights);
        state_->deformer->record_pose(commands, first, points, weights);
        return Done{};
    });
}

Status LiveSurface::record_instances(VkCommandBuffer commands, std::uint32_t first,
                                     std::span<const glm::mat4> transforms) const {
    return guarded<Done>([&] {
        record_update(state_->engine->vk(), commands, instances(), first, transforms.size(),
                      [&](std::size_t i) { return transforms[i]; });
        return Done{};
    });
}

Status LiveSurface::record(VkCommandBuffer commands, std::uint32_t frame, const View& view) const {
    const detail::LiveState& state = *state_;
    if (const char* fault = fault_in(view, state.pipelines->displaced_layout() != VK_NULL_HANDLE)) {
        return Error{ErrorCode::invalid_argument, fault};
    }
    ViewPasses passes{*state.engine,
                      *state.pipelines,
                      *state.buffers,
                      *state.log,
                      commands,
                      frame,
                      state.buffers->job(state.pipelines->job()),
                      culling_data(view)};
    passes.culling.instance_count =
        static_cast<std::uint32_t>(state.buffers->layout.room.instances);
    const DeviceApi& vk = state.engine->vk();
    vk.barrier(commands, use::anything, use::transfer | use::compute);
    // The upload may yet be recorded, and submitted first. If not, shaders can stand any points,
    // but not any tables.
    if (!state.has_recorded_upload) {
        record_tables(state, commands);
        if (state.deformer) {
            state.deformer->record_stencils(commands);
        }
    }
    passes.start(view_data(view));
    if (state.deformer) {
        vk.barrier(commands, use::transfer, use::transfer);
        state.deformer->record(commands, state.points, std::array{state.buffers->tables.handle()});
        vk.barrier(commands, use::transfer, use::compute);
    }
    passes.bound(state.clusters, passes.culling.back_faces != 0);
    passes.cull();
    passes.plan();
    passes.emit(view.displacement_set);
    vk.barrier(commands, use::compute | use::transfer, use::anything | use::host);
    return Done{};
}

void LiveSurface::draw(VkCommandBuffer commands, VkPipelineLayout layout) const {
    draw_patches(state_->engine->vk(), commands, *state_->buffers, 0, layout);
}

FrameReport LiveSurface::report(std::uint32_t frame) const {
    return state_->log->report(frame);
}
BufferRange LiveSurface::points() const {
    return state_->points;
}
BufferRange LiveSurface::control_points() const {
    return state_->deformer ? state_->deformer->control_points() : BufferRange{};
}
BufferRange LiveSurface::instances() const {
    return state_->instances;
}
const Batch& LiveSurface::output() const {
    return state_->buffers->writer.output();
}
std::optional<TessellationStages> LiveSurface::tessellation_stages() const {
    return state_->pipelines->tessellation_stages();
}
std::optional<MeshStages> LiveSurface::mesh_stages() const {
    return state_->pipelines->mesh_stages();
}

}  // namespace patchloom::gpu
