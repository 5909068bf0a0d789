#pragma once

#include <span>
#include <vector>

#include "mesh/patch_layout.hpp"
#include "patchloom/mesh/mesh.hpp"
#include "patchloom/mesh/options.hpp"

namespace patchloom {

/// All that is decided before a vertex is evaluated. Every back end works from the same plan.
struct Plan {
    PatchLayout layout{0};
    bool uvs = false;
    glm::dvec3 origin{0};
    std::vector<MeshPatch> patches;
    std::vector<OmittedTriangles> omitted;  ///< For each patch.
};

Plan make_plan(const PatchSet& set, const TessellationOptions& options);

/// For consecutive patches of a plan.
std::uint32_t vertex_count(std::span<const MeshPatch> patches);
std::uint32_t triangle_count(std::span<const MeshPatch> patches);

/// Room for consecutive patches of a plan, numbered from 0. Vertices and triangles are left unset.
Mesh allocate_mesh(const Plan& plan, std::span<const MeshPatch> patches);

/// Fails unless the mesh's arrays and parts are those of a mesh made from patches like these.
void check_made_from(const PatchSet& set, const Mesh& mesh);

/// Fails unless the arrays' sizes agree and every index names a vertex.
void check_well_formed(const Mesh& mesh);

}  // namespace patchloom
