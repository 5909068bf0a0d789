#pragma once

#include <optional>

#include "patchloom/core/progress.hpp"
#include "support/gpu.hpp"

namespace patchloom::demo {

struct FlightOptions {
    gpu::Pipeline pipeline = gpu::Pipeline::compute;
    bool fractional_spacing = false;
    float pixels = 0.5F;
    glm::uvec2 viewport{1280, 720};
    std::uint32_t frames = 12;
};

/// Medians over the frames, but for the worst.
struct FlightScore {
    std::uint64_t patches = 0;
    double visible_patches = 0;
    double triangles = 0;
    std::optional<gpu::PassTimes> passes;  ///< From the device's timestamps, if it has them.
    std::optional<double> draw_ms;         ///< Likewise.
    double frame_ms = 0;                   ///< From recording until the device is done.
    double worst_frame_ms = 0;
    double host_ms = 0;  ///< Recording the passes.
    double worst_coarsening = 1;
};

/// Flies a camera over a field of instances of the model, with about this many patches in all,
/// tessellating and drawing each frame.
FlightScore fly(Gpu& gpu, const PatchSet& model, std::uint32_t patches,
                const FlightOptions& options, const Progress& progress);

}  // namespace patchloom::demo
