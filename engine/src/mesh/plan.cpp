#include "mesh/plan.hpp"

#include <algorithm>
#include <bit>

#include "core/failure.hpp"
#include "core/index_table.hpp"

namespace patchloom {
namespace {

void check_array_sizes(const Mesh& mesh) {
    const std::size_t count = mesh.positions.size();
    const auto fits = [&](const MeshPatch& part) {
        return std::size_t{part.first_vertex} + part.vertex_count <= count &&
               part.boundary_vertex_count <= part.vertex_count;
    };
    if (mesh.normals.size() != count || (!mesh.uvs.empty() && mesh.uvs.size() != count) ||
        !std::all_of(mesh.patches.begin(), mesh.patches.end(), fits)) {
        fail(ErrorCode::invalid_argument, "the sizes of the mesh's arrays disagree");
    }
}

}  // namespace

std::uint64_t topology_hash(const PatchSet& set) {
    std::uint64_t hash = 0;
    for (const Patch& patch : set.patches()) {
        // A patch's own first, so that the chain through all of them is a quarter as long.
        std::uint64_t own = 0;
        for (const Side& side : patch.sides) {
            own = hash_combine(
                own, std::uint64_t{side.edge} << 1 | (set.edges()[side.edge].collapsed ? 1 : 0));
        }
        hash = hash_combine(hash, own);
    }
    // The plan holds the points of trims' edges, so they must not have moved.
    for (const glm::dvec3& point :
         set.is_trimmed() ? set.points() : std::span<const glm::dvec3>()) {
        hash =
            hash_combine(hash, std::bit_cast<std::uint64_t>(point.x + 2 * point.y + 3 * point.z));
    }
    return hash_combine(hash, set.patches().size());
}

Planned plan_of(const PatchSet& set, const Mesh& mesh) {
    check_array_sizes(mesh);
    return plan_behind(set, mesh);
}

void check_planned_from(const PatchSet& set, const Mesh& mesh) {
    const auto fits = [&](const MeshPatch& part) {
        return part.piece < mesh.plan->parts.size() &&
               part.vertex_count == mesh.plan->parts[part.piece].vertex_count;
    };
    if (!mesh.plan || mesh.plan->topology != topology_hash(set) || mesh.patches.empty() ||
        !std::all_of(mesh.patches.begin(), mesh.patches.end(), fits)) {
        fail(ErrorCode::invalid_argument, "the mesh was not made from these patches");
    }
}

Planned plan_behind(const PatchSet& set, const Mesh& mesh) {
    check_planned_from(set, mesh);
    return {mesh.plan, {set, mesh.plan->splits}};
}

std::uint32_t vertex_count(std::span<const MeshPatch> parts) {
    return parts.back().first_vertex + parts.back().vertex_count - parts.front().first_vertex;
}

std::uint32_t triangle_count(std::span<const MeshPatch> parts) {
    return parts.back().first_triangle + parts.back().triangle_count - parts.front().first_triangle;
}

Mesh allocate_mesh(const std::shared_ptr<const Plan>& plan, const glm::dvec3& origin,
                   std::span<const MeshPatch> parts) {
    Mesh mesh{.origin = origin,
              .patches = {parts.begin(), parts.end()},
              .fineness = plan->fineness,
              .plan = plan};
    for (MeshPatch& part : mesh.patches) {
        part.first_vertex -= parts.front().first_vertex;
        part.first_triangle -= parts.front().first_triangle;
    }
    mesh.positions.resize(vertex_count(parts));
    mesh.normals.resize(vertex_count(parts));
    mesh.uvs.resize(plan->uvs ? vertex_count(parts) : 0);
    mesh.triangles.resize(triangle_count(parts));
    return mesh;
}

void check_well_formed(const Mesh& mesh) {
    check_array_sizes(mesh);
    for (const glm::uvec3& triangle : mesh.triangles) {
        if (std::max({triangle.x, triangle.y, triangle.z}) >= mesh.positions.size()) {
            fail(ErrorCode::invalid_argument, "a triangle names a vertex that the mesh lacks");
        }
    }
}

}  // namespace patchloom
