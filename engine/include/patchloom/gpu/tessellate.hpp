// For programs that want the mesh in host memory. Unlike Tessellator, these submit and wait.
#pragma once

#include "patchloom/gpu/device.hpp"
#include "patchloom/gpu/live_scene.hpp"
#include "patchloom/gpu/tessellator.hpp"
#include "patchloom/mesh/stream.hpp"

namespace patchloom::gpu {

/// As cpu::tessellate. Works through small batches, so the device never holds the whole mesh.
/// The tessellator must have been made from this device's context.
PATCHLOOM_API Result<Mesh> tessellate(Device& device, const Tessellator& tessellator,
                                      const PatchSet& set, const TessellationOptions& options = {});

/// As cpu::stream. Neither the device nor the host holds more than a batch.
PATCHLOOM_API Status stream(Device& device, const Tessellator& tessellator, const PatchSet& set,
                            const Mesh& planned, const BatchSink& sink);

/// Copies some pieces of a surface, whose recorded passes have been submitted to this device. A
/// trimmed face comes whole.
PATCHLOOM_API Result<Mesh> read_back(Device& device, const Surface& surface,
                                     std::uint32_t first_piece, std::uint32_t piece_count);

/// Copies the last frame of a compute pipeline, in world space, given its report. The mesh lists no
/// patches.
PATCHLOOM_API Result<Mesh> read_back(Device& device, const LiveSurface& surface,
                                     const FrameReport& report);

/// Copies all that a view of a compute pipeline last drew, in both passes, with each instance's
/// shared mesh in its place. That frame must have finished. The mesh lists no patches.
PATCHLOOM_API Result<Mesh> read_back(Device& device, const LiveScene& scene,
                                     std::uint32_t view_number = 0);

/// Runs frames, without drawing, until the scene has the shared meshes and the room that this view
/// wants. No other frame may be in flight.
PATCHLOOM_API Result<SceneReport> settle(Device& device, const Tessellator& tessellator,
                                         LiveScene& scene, View view,
                                         std::uint32_t view_number = 0);

}  // namespace patchloom::gpu
