#pragma once

#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace patchloom::test {

/// The streamer must need several batches, and its files must be those of the mesher's whole
/// meshes.
inline void check_streamed(const Assembly& model, const TessellationOptions& options,
                           const patchloom::Mesher& mesher, const Streamer& streamer) {
    const ScratchFolder folder;
    const PartMeshes whole = ok(tessellate_parts(model, options, mesher));
    const PartMeshes planned = ok(tessellate_parts(model, options, plan_mesh));
    CHECK(planned.triangle_count() == whole.triangle_count());
    int batches = 0;
    ok(streamer(*model.parts[0].patches, *planned.meshes[0],
                [&](const Mesh& /*batch*/) { ++batches; }));
    CHECK(batches > 1);
    for (const std::string name : {"a.ply", "a.glb"}) {
        ok(write_parts(folder / name, whole));
        const std::string expected = folder.read(name);
        ok(stream_parts(folder / name, planned, streamer));
        CHECK((folder.read(name) == expected));
    }
}

}  // namespace patchloom::test
