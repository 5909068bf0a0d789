#pragma once

#include "gpu/buffer.hpp"
#include "patchloom/gpu/live_surface.hpp"

namespace patchloom::gpu {

/// For each frame in flight, the outcome of its planning and the times of its passes.
class FrameLog {
public:
    /// The start, and the end of each of PassTimes.
    static constexpr std::uint32_t stamps_per_frame = 6;

    FrameLog(const Engine& engine, std::uint32_t frames, bool timestamps);

    /// Stamps come in order from 0.
    void record_stamp(VkCommandBuffer commands, std::uint32_t frame, std::uint32_t stamp) const;
    void record_outcome(VkCommandBuffer commands, std::uint32_t frame,
                        const BufferRange& outcome) const;

    [[nodiscard]] FrameReport report(std::uint32_t frame) const;

private:
    const Engine& engine_;
    std::uint32_t frames_;
    Buffer outcomes_;
    Owned<VkQueryPool> stamps_;
};

}  // namespace patchloom::gpu
