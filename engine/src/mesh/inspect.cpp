#include "patchloom/mesh/inspect.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "mesh/plan.hpp"
#include "mesh/position_hash.hpp"

namespace patchloom {
namespace {

/// For each vertex, the first that has its position.
std::vector<std::uint32_t> join_equal_positions(const Mesh& mesh) {
    std::vector<std::uint32_t> first(mesh.positions.size());
    IndexTable table(first.size());
    for (std::uint32_t vertex = 0; vertex < first.size(); ++vertex) {
        const glm::vec3& position = mesh.positions[vertex];
        const std::uint64_t hash = hash_position(position);
        const auto same = [&](std::uint32_t other) { return mesh.positions[other] == position; };
        first[vertex] = table.find(hash, same).value_or(vertex);
        if (first[vertex] == vertex) {
            table.insert(hash, vertex);
        }
    }
    return first;
}

void count_mesh_edges(const Mesh& mesh, MeshReport& report) {
    const std::vector<std::uint32_t> joined = join_equal_positions(mesh);
    std::vector<std::uint64_t> uses;  // The lower vertex, the higher, and one bit of direction.
    uses.reserve(3 * mesh.triangles.size());
    for (const glm::uvec3& triangle : mesh.triangles) {
        const glm::uvec3 corner(joined[triangle.x], joined[triangle.y], joined[triangle.z]);
        if (corner.x == corner.y || corner.y == corner.z || corner.z == corner.x) {
            continue;
        }
        for (int i = 0; i < 3; ++i) {
            const std::uint64_t from = corner[i];
            const std::uint64_t to = corner[(i + 1) % 3];
            uses.push_back(std::min(from, to) << 33 | std::max(from, to) << 1 |
                           (from < to ? 1 : 0));
        }
    }
    std::sort(uses.begin(), uses.end());
    for (std::size_t first = 0, last = 0; first < uses.size(); first = last) {
        while (last < uses.size() && uses[last] >> 1 == uses[first] >> 1) {
            ++last;
        }
        if (last - first == 1) {
            ++report.open_edges;
        } else if (last - first > 2) {
            ++report.non_manifold_edges;
        } else if (uses[first] == uses[first + 1]) {
            ++report.misoriented_edges;
        }
    }
}

void measure_triangles(const Mesh& mesh, MeshReport& report) {
    for (const glm::uvec3& triangle : mesh.triangles) {
        const glm::dvec3 a = mesh.positions[triangle.x];
        const glm::dvec3 b = mesh.positions[triangle.y];
        const glm::dvec3 c = mesh.positions[triangle.z];
        const glm::dvec3 twice_area = glm::cross(b - a, c - a);
        const glm::dvec3 facing =
            mesh.normals[triangle.x] + mesh.normals[triangle.y] + mesh.normals[triangle.z];
        report.zero_area_triangles += twice_area == glm::dvec3(0) ? 1 : 0;
        report.triangles_against_normals += glm::dot(twice_area, facing) < 0 ? 1 : 0;
        report.area += glm::length(twice_area) / 2;
        report.volume += glm::dot(a, twice_area) / 6;
    }
}

}  // namespace

Result<MeshReport> inspect(const Mesh& mesh) {
    return guarded<MeshReport>([&] {
        check_well_formed(mesh);
        MeshReport report;
        for (std::size_t vertex = 0; vertex < mesh.positions.size(); ++vertex) {
            const bool sound = std::isfinite(glm::length(glm::dvec3(mesh.positions[vertex]))) &&
                               std::abs(glm::length(mesh.normals[vertex]) - 1) < 1e-5F;
            report.bad_vertices += sound ? 0 : 1;
        }
        count_mesh_edges(mesh, report);
        measure_triangles(mesh, report);
        return report;
    });
}

}  // namespace patchloom
