#pragma once

#include "gpu/device_batch.hpp"
#include "patchloom/gpu/live_surface.hpp"

namespace patchloom::gpu {

struct LiveInput {
    BatchInput input;
    BatchSize size;
};

/// Packs the whole set, and sets aside the arrays that the planning passes write.
LiveInput pack_live(const Capabilities& capabilities, const PatchSet& set,
                    const LiveOptions& options);

}  // namespace patchloom::gpu
