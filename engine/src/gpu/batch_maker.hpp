#pragma once

#include "gpu/device_batch.hpp"
#include "mesh/plan.hpp"

namespace patchloom::gpu {

/// Puts a plan that the host made on the device, a batch at a time. `planned` must outlive it.
class BatchMaker {
public:
    BatchMaker(Engine& engine, const PatchSet& whole, const Planned& planned,
               const OutputOptions& output = {});

    /// Runs of parts for which no buffer exceeds `max_bytes`, unless one part alone does.
    [[nodiscard]] std::vector<std::span<const MeshPatch>> divide(std::uint64_t max_bytes) const;

    [[nodiscard]] BatchSize size_of(std::span<const MeshPatch> parts) const;

    DeviceBatch make(std::span<const MeshPatch> parts, const OutputBuffers& given = {});

private:
    [[nodiscard]] std::uint64_t bytes_needed(const MeshPatch& part) const;

    Engine& engine_;
    const Plan& plan_;
    const PatchSet& set_;
    VertexLayout layout_;
    std::vector<std::uint32_t> ids_;  // Of the whole patches.
    PatchKinds kinds_;
    bool packs_small_;
    TopologyPacker packer_;
};

}  // namespace patchloom::gpu
