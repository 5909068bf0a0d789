#include "mesh/joined_vertices.hpp"

#include <glm/geometric.hpp>

#include "mesh/position_hash.hpp"

namespace patchloom {
namespace {

constexpr std::uint32_t unused = ~0U;

// 0.1°: two patches' normals may each be 0.05° out.
constexpr float normal_chord = 0.00175F;

// A cone's apex has a normal for each triangle round it. Remembering them all would be quadratic.
constexpr unsigned max_normals_at_a_point = 64;

/// Points each used boundary vertex at the first that agrees with it.
void link_boundaries(const Mesh& mesh, std::vector<std::uint32_t>& links) {
    std::size_t boundary_vertices = 0;
    for (const MeshPatch& part : mesh.patches) {
        boundary_vertices += part.boundary_vertex_count;
    }
    IndexTable table(boundary_vertices, mesh.positions.size());
    for (const MeshPatch& part : mesh.patches) {
        const std::uint32_t end = part.first_vertex + part.boundary_vertex_count;
        for (std::uint32_t vertex = part.first_vertex; vertex < end; ++vertex) {
            if (links[vertex] == unused) {
                continue;
            }
            unsigned rivals = 0;
            const auto agrees = [&](std::uint32_t other) {
                if (other >= vertex || mesh.positions[other] != mesh.positions[vertex]) {
                    return false;
                }
                ++rivals;
                return glm::distance(mesh.normals[other], mesh.normals[vertex]) <= normal_chord &&
                       (mesh.uvs.empty() || mesh.uvs[other] == mesh.uvs[vertex]);
            };
            const std::uint64_t hash = hash_position(mesh.positions[vertex]);
            if (const auto twin = table.find(hash, agrees)) {
                links[vertex] = *twin;
            } else if (rivals < max_normals_at_a_point) {
                table.insert(hash, vertex);
            }
        }
    }
}

}  // namespace

JoinedVertices::JoinedVertices(const Mesh& mesh) : numbers_(mesh.positions.size(), unused) {
    for (const glm::uvec3& triangle : mesh.triangles) {
        for (const std::uint32_t vertex : {triangle.x, triangle.y, triangle.z}) {
            numbers_[vertex] = vertex;
        }
    }
    link_boundaries(mesh, numbers_);
    for (std::uint32_t vertex = 0; vertex < numbers_.size(); ++vertex) {
        const std::uint32_t link = numbers_[vertex];
        if (link != unused) {
            numbers_[vertex] = link == vertex ? count_++ : numbers_[link];
        }
    }
}

}  // namespace patchloom
