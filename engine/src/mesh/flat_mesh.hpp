#pragma once

#include "patchloom/mesh/part_meshes.hpp"

namespace patchloom {

enum class Seams {
    split,   ///< Each patch keeps its own vertices.
    welded,  ///< Within a part, vertices in one place become one. There are no normals or (u,v).
};

/// Plain arrays for other programs: every part in its place, with no vertex beyond a trim. Where a
/// part's own mesh is that already, it is not copied. Otherwise the result lists no patches.
std::shared_ptr<const Mesh> flat_mesh(const PartMeshes& parts, Seams seams, unsigned threads);

}  // namespace patchloom
