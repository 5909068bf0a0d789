#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "core/failure.hpp"
#include "gpu/live_state.hpp"
#include "gpu/surface_state.hpp"
#include "gpu/tasks.hpp"
#include "patch/assembly.hpp"
#include "patch/trims.hpp"
#include "patchloom/mesh/untrimmed.hpp"

namespace patchloom::gpu {
namespace {

/// The least w of anything that is drawn, or 0 if the camera is orthographic. In a perspective
/// projection z = a w + b, and the planes z = 0 and z = w are near and far in either order.
float nearest_w(const glm::mat4& view_projection) {
    const glm::dmat4 rows = glm::transpose(glm::dmat4(view_projection));
    const glm::dvec3 forward = rows[3];
    if (forward == glm::dvec3(0)) {
        return 0;
    }
    const double a = glm::dot(glm::dvec3(rows[2]), forward) / glm::dot(forward, forward);
    const double b = rows[2].w - a * rows[3].w;
    const double plane = b < 0 ? -b / a : b / (1 - a);
    return std::isfinite(plane) && plane > 0 ? static_cast<float>(plane) : 0;
}

const char* fault_in(const View& view, bool needs_set) {
    if (view.level > max_live_level || !(view.tolerance >= 0) ||
        (view.level > 0 && view.tolerance > 0)) {
        return "a view takes a level up to 512, or a positive tolerance, or neither";
    }
    if (view.level == 0 && view.tolerance == 0 &&
        !(view.pixels > 0 && view.viewport.x > 0 && view.viewport.y > 0)) {
        return "a view's viewport and pixels must be positive";
    }
    return needs_set && view.displacement_set == VK_NULL_HANDLE
               ? "this displacement needs the view's displacement_set"
               : nullptr;
}

/// Values go into the command buffer itself, so frames in flight cannot overwrite each other's.
template <class Stored, class Given, class Convert>
Status record_update(const DeviceApi& vk, VkCommandBuffer commands, const BufferRange& range,
                     std::uint32_t first, std::span<const Given> values, const Convert& convert) {
    return guarded<Done>([&] {
        if ((first + values.size()) * sizeof(Stored) > range.size) {
            fail(ErrorCode::invalid_argument,
                 "there are {}, so there is no room for {} from number {}",
                 range.size / sizeof(Stored), values.size(), first);
        }
        vk.barrier(commands, use::anything, use::transfer);
        std::array<Stored, 16384 / sizeof(Stored)> chunk;
        for (std::size_t done = 0; done < values.size(); done += chunk.size()) {
            const auto part = values.subspan(done, std::min(chunk.size(), values.size() - done));
            std::transform(part.begin(), part.end(), chunk.begin(), convert);
            vk.vkCmdUpdateBuffer(commands, range.buffer,
                                 range.offset + (first + done) * sizeof(Stored),
                                 part.size() * sizeof(Stored), chunk.data());
        }
        vk.barrier(commands, use::transfer, use::anything);
        return Done{};
    });
}

/// The patches that the device cuts. Those fitted to a trimmed face have the id of its first.
class LiveModel {
public:
    LiveModel(const PatchSet& given, const LiveOptions& asked) : options(asked), given_(given) {
        if (!given.is_trimmed()) {
            return;
        }
        fitted_ = value_or_fail(untrimmed(given));
        patchloom::detail::PatchSetAccess::data(*fitted_).bounds =
            given.bounds();  // For its origin.
        const std::vector<std::uint32_t> own = patch_ids(given, asked.output.materials);
        std::vector<bool> is_cut(own.size());
        for (const FaceTrims& face : trims_of(given)->faces) {
            std::fill_n(is_cut.begin() + face.first_patch, face.patch_count, true);
        }
        std::size_t source = 0;
        for (const Patch& patch : fitted_->patches()) {
            while (given.patches()[source].domain.face != patch.domain.face) {
                ++source;
            }
            ids_.push_back(own[source]);
            source += is_cut[source] ? 0 : 1;
        }
        options.output.materials = ids_;
    }

    [[nodiscard]] const PatchSet& set() const { return fitted_ ? *fitted_ : given_; }

    LiveOptions options;

private:
    const PatchSet& given_;
    std::optional<PatchSet> fitted_;
    std::vector<std::uint32_t> ids_;
};

void record_planning(const detail::LiveState& state, VkCommandBuffer commands,
                     std::uint32_t frame) {
    const Job& job = state.buffers->job;
    const auto run = [&](VkPipeline pipeline, std::uint32_t invocations, std::uint32_t round = 0) {
        state.buffers->batch.record_pass(commands, pipeline,
                                         range_of(0, invocations, job.max_groups), round);
        state.engine->vk().barrier(commands, use::compute, use::compute);
    };
    run(state.planning.bounds, job.patch_count);
    state.log.record_stamp(commands, frame, 1);
    run(state.planning.demands, job.item_count);
    state.log.record_stamp(commands, frame, 2);
    const std::uint32_t counters = divide_up(job.item_count, job.items_per_task);
    for (const std::uint32_t round : {0U, 1U}) {
        run(state.planning.count, counters, round);
        run(state.planning.scan, group_size, round);
    }
    run(state.planning.plans, counters);
    state.buffers->batch.record_pass(commands, {state.planning.tasks, all_plans});
    state.engine->vk().barrier(commands, use::compute, use::compute | use::transfer);
    state.log.record_stamp(commands, frame, 3);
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
    return guarded<LiveSurface>([&] {
        const std::shared_ptr<Engine>& engine = detail::Access::engine(tessellator);
        if (options.pipeline == Pipeline::tessellation &&
            !engine->capabilities().tessellation_shader) {
            fail(ErrorCode::no_device,
                 "the device lacks tessellation shaders, or they were not enabled; the compute "
                 "pipeline needs none");
        }
        const LiveModel model(set, options);
        LiveSurface surface(std::unique_ptr<detail::LiveState, detail::Retire>(
            new detail::LiveState(engine, model.set(), model.options)));
        surface.state_->is_trimmed = set.is_trimmed();
        return surface;
    });
}

Result<OutputSizes> LiveSurface::output_sizes(const Tessellator& tessellator, const PatchSet& set,
                                              const LiveOptions& options) {
    return guarded<OutputSizes>([&] {
        const LiveModel model(set, options);
        return LiveInput(detail::Access::engine(tessellator)->capabilities(), model.set(),
                         model.options)
            .make_room(options.max_vertices)
            .output();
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
        std::unique_ptr<LiveBuffers> old =
            std::exchange(state_->buffers, state_->make_buffers(max_vertices, buffers));
        record_upload(commands);
        for (const auto& [from, to] :
             {std::pair(old->batch.points(), points()), {old->instances(), instances()}}) {
            const VkBufferCopy region{from.offset, to.offset, to.size};
            engine.vk().vkCmdCopyBuffer(commands, from.buffer, to.buffer, 1, &region);
        }
        engine.vk().barrier(commands, use::transfer, use::anything);
        engine.graveyard().bury(std::move(old));
        return Done{};
    });
}

void LiveSurface::record_upload(VkCommandBuffer commands) const {
    state_->engine->vk().barrier(commands, use::anything, use::transfer);
    state_->buffers->batch.record_upload(commands);
    state_->engine->vk().barrier(commands, use::transfer, use::anything);
}

Status LiveSurface::record_points(VkCommandBuffer commands, std::uint32_t first,
                                  std::span<const glm::dvec3> points) const {
    if (state_->is_trimmed) {
        return Error{ErrorCode::invalid_argument, "the points of a trimmed model cannot be moved"};
    }
    return record_update<ControlPoint>(
        state_->engine->vk(), commands, this->points(), first, points,
        [&](const glm::dvec3& point) { return split_point(point - state_->origin); });
}

Status LiveSurface::record_instances(VkCommandBuffer commands, std::uint32_t first,
                                     std::span<const glm::mat4> transforms) const {
    return record_update<glm::mat4>(state_->engine->vk(), commands, instances(), first, transforms,
                                    std::identity());
}

Status LiveSurface::record(VkCommandBuffer commands, std::uint32_t frame, const View& view) const {
    const bool needs_set = state_->displaced_layout.get() != VK_NULL_HANDLE;
    if (const char* fault = fault_in(view, needs_set)) {
        return Error{ErrorCode::invalid_argument, fault};
    }
    const DeviceApi& vk = state_->engine->vk();
    const DeviceBatch& batch = state_->buffers->batch;
    const glm::mat4 cut_for = view.cut_for.value_or(view.view_projection);
    const ViewData data{
        view.view_projection, cut_for,    view.viewport,       view.pixels, nearest_w(cut_for),
        view.tolerance,       view.level, view.cull ? 1U : 0U, 0,           view.parameters};
    vk.barrier(commands, use::anything, use::transfer | use::compute);
    state_->log.record_stamp(commands, frame, 0);
    vk.vkCmdUpdateBuffer(commands, batch.words().buffer, batch.words().offset, sizeof(data), &data);
    batch.record_clear_doubts(commands);
    vk.barrier(commands, use::transfer, use::compute);

    record_planning(*state_, commands, frame);
    state_->log.record_outcome(commands, frame, batch.words(offsetof(Header, outcome)));
    if (needs_set) {
        vk.vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                                   state_->displaced_layout.get(), 1, 1, &view.displacement_set, 0,
                                   nullptr);
    }
    if (!state_->tiles) {
        batch.record_vertices(commands);
        record_finishing(vk, commands, {&batch, 1});
    }
    state_->log.record_stamp(commands, frame, 4);
    batch.record_topology(commands);
    state_->log.record_stamp(commands, frame, 5);
    vk.barrier(commands, use::compute | use::transfer, use::anything | use::host);
    return Done{};
}

void LiveSurface::draw(VkCommandBuffer commands, VkPipelineLayout layout) const {
    const DeviceApi& vk = state_->engine->vk();
    const BufferRange arguments =
        state_->buffers->batch.words(offsetof(Header, outcome) + offsetof(Outcome, draw));
    if (state_->tiles) {
        state_->buffers->tile_set.bind(vk, commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout);
        vk.vkCmdDrawIndirect(commands, arguments.buffer, arguments.offset, 1, 0);
    } else {
        state_->buffers->batch.bind_mesh(commands);
        vk.vkCmdDrawIndexedIndirect(commands, arguments.buffer, arguments.offset, 1, 0);
    }
}

FrameReport LiveSurface::report(std::uint32_t frame) const {
    return state_->log.report(frame);
}
BufferRange LiveSurface::points() const {
    return state_->buffers->batch.points();
}
const Batch& LiveSurface::output() const {
    return state_->buffers->batch.output();
}

BufferRange LiveSurface::instances() const {
    return state_->buffers->instances();
}

std::optional<TessellationStages> LiveSurface::tessellation_stages() const {
    const std::optional<TileShaders>& tiles = state_->tiles;
    if (!tiles) {
        return std::nullopt;
    }
    return TessellationStages{
        {tiles->vertex.stage(VK_SHADER_STAGE_VERTEX_BIT),
         tiles->control.stage(VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT),
         tiles->evaluation.stage(VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT)},
        tiles->layout.get()};
}

}  // namespace patchloom::gpu
