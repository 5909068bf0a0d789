#pragma once

#include "gpu/buffer.hpp"
#include "gpu/descriptors.hpp"
#include "gpu/live/prototype_block.hpp"
#include "patchloom/patch/deformable.hpp"

namespace patchloom::gpu {

/// A deformable model's stencils on the device, as shaders/layouts/stencils.glsl draws them. It
/// writes to buffers of its own and copies from there, since a scene's buffers come and go.
class Deformer : public Mortal {
public:
    /// `packed` is the model at rest, for a block that starts at that step.
    Deformer(Engine& engine, Deformable model, const PrototypeBlock::Packed& packed,
             std::uint32_t first_step);

    [[nodiscard]] const Deformable& model() const { return model_; }
    [[nodiscard]] BufferRange control_points() const;

    /// The stencils, and the points at rest. The caller puts barriers round it, as round the next.
    void record_upload(VkCommandBuffer commands) const;

    /// Only the stencils, which never change.
    void record_stencils(VkCommandBuffer commands) const;

    /// As LiveSurface::record_pose, with its barriers. The pose must have been checked.
    void record_pose(VkCommandBuffer commands, std::uint32_t first,
                     std::span<const glm::dvec3> points, std::span<const double> weights) const;

    /// Writes the patches' points to that range, and any weights to each view's tables. Before it
    /// goes a barrier to compute and transfer, and after it one from transfer.
    void record(VkCommandBuffer commands, const BufferRange& points,
                std::span<const VkBuffer> tables) const;

private:
    const Engine& engine_;
    Deformable model_;
    VkPipeline pipeline_;
    std::vector<std::uint32_t> item_counts_;  // Of each pass.
    VkDeviceSize block_offset_ = 0;           // In a view's tables.
    Buffer values_;
    Buffer words_;
    Buffer points_;
    Buffer block_;
    Buffer staging_;  // The words, the block, and the host's points.
    StorageSet set_;
};

}  // namespace patchloom::gpu
