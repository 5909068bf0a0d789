// Meshes that are too large to hold: planned whole, and then made a batch at a time.
#pragma once

#include <functional>

#include "patchloom/mesh/mesh.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// The mesh that any back end would make, but with its four arrays left empty.
PATCHLOOM_API Result<Mesh> plan_mesh(const PatchSet& set, const TessellationOptions& options = {});

/// Takes consecutive pieces of a planned mesh, in order, as a mesh of their own. A batch has about
/// half a million triangles, unless one piece or one trimmed face has more.
using BatchSink = std::function<void(const Mesh& batch)>;

/// Calls any back end's `stream`, such as cpu::stream.
using Streamer = std::function<Status(const PatchSet&, const Mesh& planned, const BatchSink&)>;

}  // namespace patchloom
