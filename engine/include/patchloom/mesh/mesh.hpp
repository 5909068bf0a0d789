#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "patchloom/mesh/mesh_array.hpp"
#include "patchloom/mesh/options.hpp"

namespace patchloom {

namespace detail {
struct Plan;
}

/// The part of a mesh that one patch made, or one piece of it if it was split. Its boundary
/// vertices come first. In a trimmed face, triangles may use the vertices of its other patches, all
/// of a cut patch's count as boundary vertices, and some beyond the trims go unused.
struct MeshPatch {
    std::uint32_t patch = 0;  ///< Index into PatchSet::patches().
    std::uint32_t piece = 0;  ///< Counted through all patches' pieces.
    std::uint32_t first_vertex = 0;
    std::uint32_t vertex_count = 0;
    std::uint32_t boundary_vertex_count = 0;
    std::uint32_t first_triangle = 0;
    std::uint32_t triangle_count = 0;
};

/// Each patch has vertices of its own, so creases stay sharp. Along a shared edge, the positions
/// of both patches' vertices are equal to the bit.
struct Mesh {
    glm::dvec3 origin{0};  ///< A vertex lies at origin + position.
    MeshArray<glm::vec3> positions{};
    MeshArray<glm::vec3> normals{};     ///< Unit; one for each position.
    MeshArray<glm::vec2> uvs{};         ///< One for each position, or none.
    MeshArray<glm::uvec3> triangles{};  ///< Anticlockwise, seen from where the normals point.
    std::vector<MeshPatch> patches{};
    Fineness fineness{};
    std::shared_ptr<const detail::Plan> plan{};  ///< Lets the vertices be evaluated again.
};

}  // namespace patchloom
