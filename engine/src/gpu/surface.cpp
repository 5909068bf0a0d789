#include "gpu/surface_state.hpp"

namespace patchloom::gpu {

Surface::Surface(std::unique_ptr<detail::SurfaceState> state) : state_(std::move(state)) {}
Surface::Surface(Surface&& other) noexcept = default;
Surface& Surface::operator=(Surface&& other) noexcept = default;
Surface::~Surface() = default;

std::span<const Batch> Surface::batches() const {
    return state_->outputs;
}
glm::dvec3 Surface::origin() const {
    return state_->plan.origin;
}
std::uint32_t Surface::level() const {
    return state_->plan.layout.level;
}

void Surface::draw(VkCommandBuffer commands) const {
    const DeviceApi& vk = state_->engine->vk();
    for (const Batch& batch : batches()) {
        const std::array buffers{batch.positions.buffer, batch.normals.buffer, batch.uvs.buffer};
        const std::array offsets{batch.positions.offset, batch.normals.offset, batch.uvs.offset};
        vk.vkCmdBindVertexBuffers(commands, 0, state_->plan.uvs ? 3 : 2, buffers.data(),
                                  offsets.data());
        vk.vkCmdBindIndexBuffer(commands, batch.indices.buffer, batch.indices.offset,
                                VK_INDEX_TYPE_UINT32);
        vk.vkCmdDrawIndexed(commands, 3 * batch.triangle_count, 1, 0, 0, 0);
    }
}

}  // namespace patchloom::gpu
