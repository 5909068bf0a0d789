#pragma once

#include "patchloom/mesh/part_meshes.hpp"

namespace patchloom {

/// As tessellate_parts, for a mesher that several threads may call at once.
Result<PartMeshes> tessellate_parts_at_once(const Assembly& assembly,
                                            const TessellationOptions& options,
                                            const Mesher& mesher);

/// Fails unless each part has a mesh that suits it.
void check_meshes(const PartMeshes& parts);

/// Fails if the parts have too many triangles once each instance has its own.
void check_merged_size(const PartMeshes& parts);

/// Adds a copy of the mesh, moved to its place. Its patches are numbered from `first_patch`.
void append_placed(const Mesh& mesh, const glm::dmat4& placement, std::uint32_t first_patch,
                   Mesh& whole);

}  // namespace patchloom
