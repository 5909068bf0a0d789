#pragma once

#include "gpu/live/frame_log.hpp"
#include "gpu/live/view_buffers.hpp"

namespace patchloom::gpu {

/// A list of stale clusters in binding 1.
struct StaleList {
    std::uint32_t at = 0;
    std::uint32_t count = 0;
};

/// Records the passes of one view, for a live surface and a live scene alike. Their number depends
/// on nothing in the scene. The caller puts a barrier before start(), and one after emit().
struct ViewPasses {
    const Engine& engine;
    const LivePipelines& pipelines;
    const ViewBuffers& buffers;
    const FrameLog& log;
    VkCommandBuffer commands;
    std::uint32_t frame;
    Job job;
    glsl::Culling culling;

    /// Writes the header, which is all that bound() needs.
    void describe(const glsl::View& view) const;

    /// That, and all else that a frame starts from.
    void start(const glsl::View& view) const;

    void bound(const StaleList& stale, bool with_cones) const;
    void cull() const;

    /// In place of those, for a second pass.
    void recull(const ImageSet& depth, std::uint32_t samples) const;

    void plan() const;
    void emit(VkDescriptorSet displacement_set) const;

private:
    [[nodiscard]] bool is_second_pass() const { return culling.pass == glsl::in_second_pass; }
    void stamp(Stamp stamp) const { log.record_stamp(commands, frame, stamp, is_second_pass()); }
    void run(Kernel kernel, std::uint32_t invocations, std::uint32_t argument = 0,
             const SecondSet& second = {}) const;
    void run_over(Kernel kernel, VkDeviceSize range) const;
    void wait() const;
    void clear_draws(std::uint32_t from_word) const;
};

/// Draws the patches that were cut in a pass, or with 2 in both.
void draw_patches(const DeviceApi& vk, VkCommandBuffer commands, const ViewBuffers& buffers,
                  std::uint32_t pass, VkPipelineLayout tile_layout);

}  // namespace patchloom::gpu
