#include "gpu/frame_log.hpp"

#include <algorithm>
#include <cstring>

namespace patchloom::gpu {

FrameLog::FrameLog(const Engine& engine, std::uint32_t frames, bool timestamps)
    : engine_(engine),
      frames_(frames),
      outcomes_(engine, frames * sizeof(Outcome), VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                Memory::download) {
    std::fill_n(outcomes_.mapped(), outcomes_.size(), std::byte{0});
    if (timestamps && engine.capabilities().nanoseconds_per_tick > 0) {
        const DeviceApi& vk = engine.vk();
        const VkQueryPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                         .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                         .queryCount = frames * stamps_per_frame};
        stamps_ = vk.make(vk.vkCreateQueryPool, vk.vkDestroyQueryPool, info, "creating timestamps");
    }
}

void FrameLog::record_stamp(VkCommandBuffer commands, std::uint32_t frame,
                            std::uint32_t stamp) const {
    if (stamps_.get() == VK_NULL_HANDLE) {
        return;
    }
    const std::uint32_t first = frame % frames_ * stamps_per_frame;
    if (stamp == 0) {
        engine_.vk().vkCmdResetQueryPool(commands, stamps_.get(), first, stamps_per_frame);
    }
    engine_.vk().vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, stamps_.get(),
                                     first + stamp);
    // Or the next pass could start first, and on lavapipe even finish.
    engine_.vk().barrier(commands, use::anything, use::anything);
}

void FrameLog::record_outcome(VkCommandBuffer commands, std::uint32_t frame,
                              const BufferRange& outcome) const {
    const VkBufferCopy region{outcome.offset, frame % frames_ * sizeof(Outcome), sizeof(Outcome)};
    engine_.vk().vkCmdCopyBuffer(commands, outcome.buffer, outcomes_.handle(), 1, &region);
}

FrameReport FrameLog::report(std::uint32_t frame) const {
    Outcome outcome{};
    std::memcpy(&outcome, outcomes_.mapped() + frame % frames_ * sizeof(Outcome), sizeof(Outcome));
    const bool has_run = outcome.draw != Outcome{}.draw;
    if (!has_run) {
        return {};
    }
    FrameReport report{outcome.visible_patches, outcome.vertices, outcome.triangles,
                       outcome.wanted_vertices,
                       1 / std::max(outcome.scale * outcome.scale, 1e-30F)};
    const DeviceApi& vk = engine_.vk();
    std::array<std::uint64_t, stamps_per_frame> ticks{};
    if (stamps_.get() != VK_NULL_HANDLE &&
        vk.vkGetQueryPoolResults(vk.device, stamps_.get(), frame % frames_ * stamps_per_frame,
                                 stamps_per_frame, sizeof(ticks), ticks.data(), sizeof(ticks[0]),
                                 VK_QUERY_RESULT_64_BIT) == VK_SUCCESS) {
        const auto ms = [&](std::size_t pass) {
            // Vulkan promises only 36 bits before a counter wraps.
            const std::uint64_t elapsed =
                (ticks[pass + 1] - ticks[pass]) % (std::uint64_t{1} << 36);
            return static_cast<double>(elapsed) * engine_.capabilities().nanoseconds_per_tick / 1e6;
        };
        report.times = {ms(0), ms(1), ms(2), ms(3), ms(4)};
    }
    return report;
}

}  // namespace patchloom::gpu
