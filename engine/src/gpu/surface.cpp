#include "gpu/surface_state.hpp"

namespace patchloom::gpu {

void detail::Retire::operator()(SurfaceState* state) const noexcept {
    retire(state);
}

Surface::Surface(std::unique_ptr<detail::SurfaceState, detail::Retire> state)
    : state_(std::move(state)) {}
Surface::Surface(Surface&& other) noexcept = default;
Surface& Surface::operator=(Surface&& other) noexcept = default;
Surface::~Surface() = default;

std::span<const Batch> Surface::batches() const {
    return state_->outputs;
}
glm::dvec3 Surface::origin() const {
    return state_->origin;
}
Fineness Surface::fineness() const {
    return state_->plan->fineness;
}

void Surface::draw(VkCommandBuffer commands) const {
    for (const DeviceBatch& batch : state_->batches) {
        batch.bind_mesh(commands);
        state_->engine->vk().vkCmdDrawIndexed(commands, 3 * batch.output().triangle_count, 1, 0, 0,
                                              0);
    }
}

}  // namespace patchloom::gpu
