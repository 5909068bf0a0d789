#pragma once

#include <string_view>

#include "patchloom/mesh/mesh.hpp"
#include "patchloom/mesh/options.hpp"
#include "patchloom/mesh/stream.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::cpu {

/// Meshes the patches with the widest vectors that this processor has. A vertex takes 24 bytes, or
/// 32 with (u,v), and a triangle 12. The result does not depend on the number of threads.
PATCHLOOM_API Result<Mesh> tessellate(const PatchSet& set, const TessellationOptions& options = {});

/// Makes what plan_mesh planned for `set`, a batch at a time.
PATCHLOOM_API Status stream(const PatchSet& set, const Mesh& planned, const BatchSink& sink,
                            unsigned threads = 0);

/// Rewrites the positions and normals of a mesh in place. `set` is the one that the mesh was made
/// from, or one with the same patches and edges whose points have moved.
PATCHLOOM_API Status update_vertices(const PatchSet& set, Mesh& mesh, unsigned threads = 0);

/// The vector instructions in use, by Highway's name for them, such as "AVX2".
PATCHLOOM_API std::string_view instruction_set();

}  // namespace patchloom::cpu
