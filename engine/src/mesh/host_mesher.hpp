// What the two back ends that run on the host have in common: threads, triangles and (u,v).
#pragma once

#include <functional>
#include <span>

#include "mesh/plan.hpp"
#include "patchloom/mesh/stream.hpp"

namespace patchloom {

/// Writes the positions and normals of some of the mesh's patches. Called from many threads.
using VertexWriter = std::function<void(Mesh&, std::span<const MeshPatch>)>;

/// Makes the writer, for the pieces of a plan.
using HostBackEnd = VertexWriter (*)(const PatchSet&, std::span<const PatchLayout>,
                                     unsigned threads);

Result<Mesh> tessellate_on_host(HostBackEnd back_end, const PatchSet& set,
                                const TessellationOptions& options);

Status stream_on_host(HostBackEnd back_end, const PatchSet& set, const Mesh& mesh,
                      const BatchSink& sink, unsigned threads);

Status update_on_host(HostBackEnd back_end, const PatchSet& set, Mesh& mesh, unsigned threads);

/// Calls `work` on runs of the mesh's patches, in parallel.
void for_patch_runs(const Mesh& mesh, unsigned threads,
                    const std::function<void(std::span<const MeshPatch>)>& work,
                    const Progress& progress = {});

}  // namespace patchloom
