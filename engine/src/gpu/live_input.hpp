#pragma once

#include "gpu/device_batch.hpp"
#include "patchloom/gpu/live_surface.hpp"

namespace patchloom::gpu {

/// The whole set, packed, with room set aside for the arrays that the planning passes write.
class LiveInput {
public:
    LiveInput(const Capabilities& capabilities, const PatchSet& set, const LiveOptions& options);

    /// Sets the capacity as LiveOptions::max_vertices says.
    BatchSize make_room(std::uint32_t max_vertices);

    [[nodiscard]] const BatchInput& input() const { return input_; }
    [[nodiscard]] const VertexLayout& layout() const { return layout_; }

private:
    BatchInput input_;
    VertexLayout layout_;
    std::uint64_t most_vertices_ = 0;
};

}  // namespace patchloom::gpu
