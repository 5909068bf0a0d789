#pragma once

#include <atomic>

#include "gpu/live/deformer.hpp"
#include "gpu/live/view_passes.hpp"

namespace patchloom::gpu {

/// A live surface is a scene of one prototype and one view, with no ladder. Its points and
/// instances are the host's to write, so its bounds are found anew each frame.
struct detail::LiveState : Mortal {
    std::shared_ptr<Engine> engine;
    LiveStyle style;
    glm::dvec3 origin{0};
    bool is_trimmed = false;
    StaleList clusters{};
    std::unique_ptr<LivePipelines> pipelines;
    std::unique_ptr<FrameLog> log;

    Buffer input;  ///< The points, and then the instances.
    BufferRange points;
    BufferRange instances;
    Buffer staging;  ///< Those as they were given, and then the tables.
    mutable std::atomic<bool> has_recorded_upload = false;

    std::unique_ptr<Deformer> deformer;  ///< If it was made from a deformable model.
    std::unique_ptr<ViewBuffers> buffers;
};

}  // namespace patchloom::gpu
