#include "patchloom/gpu/live_scene.hpp"

#include "gpu/scene/assembly_input.hpp"
#include "gpu/surface_state.hpp"
#include "patch/deformable_data.hpp"

namespace patchloom::gpu {
namespace {

template <class Work>
Status attempted(const Work& work) {
    return guarded<Done>([&] {
        work();
        return Done{};
    });
}

using OwnedScene = std::unique_ptr<detail::SceneState, detail::Retire>;

/// `assembly` may be null.
OwnedScene make_scene(const Tessellator& tessellator, const Assembly* assembly,
                      const SceneOptions& options) {
    auto state = std::make_unique<detail::SceneState>(detail::Access::engine(tessellator), options);
    if (assembly != nullptr) {
        state->parts = add_assembly(*state, *assembly, 0);
    }
    state->compile();
    return OwnedScene(state.release());
}

}  // namespace

void detail::Retire::operator()(SceneState* state) const noexcept {
    state->maker.stop();
    retire(state);
}

LiveScene::LiveScene(OwnedScene state) : state_(std::move(state)) {}
LiveScene::LiveScene(LiveScene&& other) noexcept = default;
LiveScene& LiveScene::operator=(LiveScene&& other) noexcept = default;
LiveScene::~LiveScene() = default;

Result<LiveScene> LiveScene::create(const Tessellator& tessellator, const SceneOptions& options) {
    return guarded<LiveScene>([&] { return LiveScene(make_scene(tessellator, nullptr, options)); });
}

Result<LiveScene> LiveScene::create(const Tessellator& tessellator, const Assembly& assembly,
                                    const SceneOptions& options) {
    return guarded<LiveScene>(
        [&] { return LiveScene(make_scene(tessellator, &assembly, options)); });
}

Result<std::vector<InstanceHandle>> LiveScene::add(const Assembly& assembly,
                                                   std::uint32_t first_id) {
    return guarded<std::vector<InstanceHandle>>(
        [&] { return add_assembly(*state_, assembly, first_id); });
}

std::span<const InstanceHandle> LiveScene::parts() const {
    return state_->parts;
}

Result<PrototypeHandle> LiveScene::add(std::shared_ptr<const PatchSet> set,
                                       std::span<const std::uint32_t> materials) {
    return guarded<PrototypeHandle>([&] {
        return add_prototype(*state_, {std::move(set), materials, state_->style.wave()});
    });
}

Status LiveScene::replace(PrototypeHandle prototype, std::shared_ptr<const PatchSet> set,
                          std::span<const std::uint32_t> materials) {
    return attempted([&] {
        const PrototypeInput input(std::move(set), materials, state_->style.wave());
        state_->admit(input.model.kinds());
        state_->tables.replace(prototype, input);
        state_->deformers.remove(*state_->engine, prototype);
        std::ranges::move(input.model.lost_faces(""), std::back_inserter(state_->lost_faces));
    });
}

Status LiveScene::move_points(PrototypeHandle prototype, std::uint32_t first,
                              std::span<const glm::dvec3> points) {
    return attempted([&] { state_->tables.move_points(prototype, first, points); });
}

Result<PrototypeHandle> LiveScene::add(const Deformable& model,
                                       std::span<const std::uint32_t> materials) {
    return guarded<PrototypeHandle>([&] {
        const PrototypeInput input(model.rest(), materials, state_->style.wave(), 0,
                                   model.rest()->is_rational());
        const PrototypeHandle made = add_prototype(*state_, input);
        try {
            state_->deformers.add(*state_->engine, state_->tables, made, input, model);
        } catch (...) {
            state_->tables.remove(made);
            throw;
        }
        return made;
    });
}

Status LiveScene::record_pose(VkCommandBuffer commands, PrototypeHandle prototype,
                              std::uint32_t first, std::span<const glm::dvec3> points,
                              std::span<const double> weights) {
    return attempted([&] {
        check_pose(state_->deformers.of(state_->tables, prototype).model(), first, points, weights);
        state_->deformers.start_pose(state_->engine->vk(), commands, state_->tables, prototype)
            .record_pose(commands, first, points, weights);
    });
}

Result<BufferRange> LiveScene::record_control_points(VkCommandBuffer commands,
                                                     PrototypeHandle prototype) {
    return guarded<BufferRange>([&] {
        return state_->deformers
            .start_pose(state_->engine->vk(), commands, state_->tables, prototype)
            .control_points();
    });
}

Status LiveScene::remove(PrototypeHandle prototype) {
    return attempted([&] {
        state_->tables.remove(prototype);
        state_->deformers.remove(*state_->engine, prototype);
    });
}

Result<InstanceHandle> LiveScene::add(const SceneInstance& instance) {
    return guarded<InstanceHandle>([&] { return state_->tables.add(instance); });
}

Result<SceneInstance> LiveScene::get(InstanceHandle instance) const {
    return guarded<SceneInstance>([&] { return state_->tables.get(instance); });
}

Status LiveScene::set(InstanceHandle instance, const SceneInstance& to) {
    return attempted([&] { state_->tables.set(instance, to); });
}

Status LiveScene::remove(InstanceHandle instance) {
    return attempted([&] { state_->tables.remove(instance); });
}

Status LiveScene::record(VkCommandBuffer commands, std::uint32_t frame, const View& view,
                         std::uint32_t view_number) {
    return attempted([&] {
        state_->cull(commands, frame, view, view_number);
        state_->plan(commands, view_number);
        state_->emit(commands, view_number);
    });
}

Status LiveScene::record_cull(VkCommandBuffer commands, std::uint32_t frame, const View& view,
                              std::uint32_t view_number) {
    return attempted([&] { state_->cull(commands, frame, view, view_number); });
}

Status LiveScene::record_plan(VkCommandBuffer commands, std::uint32_t view_number) {
    return attempted([&] { state_->plan(commands, view_number); });
}

Status LiveScene::record_emit(VkCommandBuffer commands, std::uint32_t view_number) {
    return attempted([&] { state_->emit(commands, view_number); });
}

Status LiveScene::record_second_pass(VkCommandBuffer commands, const DepthImage& depth,
                                     std::uint32_t view_number) {
    return attempted([&] { state_->second_pass(commands, depth, view_number); });
}

Status LiveScene::draw(VkCommandBuffer commands, const DrawOptions& options) const {
    return attempted([&] { state_->draw(commands, options); });
}

Status LiveScene::draw_edges(VkCommandBuffer commands, Edges which,
                             std::uint32_t view_number) const {
    return attempted([&] { state_->draw_edges(commands, which, view_number); });
}

EdgeLines LiveScene::edge_lines(std::uint32_t view_number) const {
    return state_->buffers() != nullptr && view_number < state_->view_count()
               ? state_->buffers()->view(view_number).edge_lines()
               : EdgeLines{};
}

std::span<const std::string> LiveScene::lost_faces() const {
    return state_->lost_faces;
}

Result<RayScene> LiveScene::record_rays(VkCommandBuffer commands, RayUpdate update,
                                        std::uint32_t view_number) {
    return guarded<RayScene>([&] { return state_->build_rays(commands, update, view_number); });
}

VkDescriptorSetLayout LiveScene::ray_set_layout() const {
    return state_->rays() != nullptr ? state_->rays()->set_layout() : VK_NULL_HANDLE;
}

const VkPipelineVertexInputStateCreateInfo& LiveScene::vertex_input() const {
    return state_->vertex_input.info();
}

std::optional<TessellationStages> LiveScene::tessellation_stages() const {
    return state_->pipelines().tessellation_stages();
}

std::optional<MeshStages> LiveScene::mesh_stages() const {
    return state_->pipelines().mesh_stages();
}

SceneReport LiveScene::report(std::uint32_t frame, std::uint32_t view_number) const {
    return state_->report(frame, view_number);
}

Batch LiveScene::output(std::uint32_t view_number) const {
    return state_->buffers() != nullptr && view_number < state_->view_count()
               ? state_->buffers()->view(view_number).writer.output()
               : Batch{};
}

Status LiveScene::wait_for_meshes(std::uint32_t frame) {
    return attempted([&] {
        state_->take_feedback(frame);
        state_->maker.wait();
    });
}

}  // namespace patchloom::gpu
