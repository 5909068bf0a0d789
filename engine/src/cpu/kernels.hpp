#pragma once

#include <cstdint>
#include <span>

#include "cpu/basis_tables.hpp"
#include "patchloom/mesh/mesh.hpp"

namespace patchloom::cpu {

/// Writes the positions and normals of these parts of the mesh, and touches no other.
void write_vertices(const PatchSet& set, const BasisTables& bases, Mesh& mesh,
                    std::span<const MeshPatch> parts);

/// The Highway target that write_vertices runs.
std::int64_t active_target();

}  // namespace patchloom::cpu
