#include "mesh/plan.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "mesh/smooth_level.hpp"
#include "mesh/triangles.hpp"
#include "patchloom/core/limits.hpp"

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

Plan make_plan(const PatchSet& set, const TessellationOptions& options) {
    const std::uint32_t level = options.level > 0 ? options.level : smooth_level(set);
    if (level > limits::max_level) {
        fail(ErrorCode::limit_exceeded, "the level is {}; the limit is {}", level,
             limits::max_level);
    }
    const std::size_t patch_count = set.patches().size();
    const std::uint64_t most_triangles = std::uint64_t{2} * level * level * patch_count;
    if (most_triangles > limits::max_triangles) {
        fail(ErrorCode::limit_exceeded,
             "{} patches at level {} make {} triangles; the limit is {}, so choose a lower level",
             patch_count, level, most_triangles, limits::max_triangles);
    }

    Plan plan{PatchLayout{level}, options.uvs, set.origin(), {}, {}};
    plan.patches.reserve(patch_count);
    plan.omitted.reserve(patch_count);
    MeshPatch next{.vertex_count = plan.layout.vertex_count(),
                   .boundary_vertex_count = plan.layout.ring_size()};
    for (const Patch& patch : set.patches()) {
        plan.omitted.push_back(omitted_triangles(set, patch, plan.layout));
        next.triangle_count = triangle_count(plan.layout, plan.omitted.back());
        plan.patches.push_back(next);
        ++next.patch;
        next.first_vertex += next.vertex_count;
        next.first_triangle += next.triangle_count;
    }
    if (next.first_triangle == 0) {
        fail(ErrorCode::invalid_input,
             "at level {} no triangle has any area; choose a higher level", level);
    }
    return plan;
}

std::uint32_t vertex_count(std::span<const MeshPatch> patches) {
    return patches.back().first_vertex + patches.back().vertex_count - patches.front().first_vertex;
}

std::uint32_t triangle_count(std::span<const MeshPatch> patches) {
    return patches.back().first_triangle + patches.back().triangle_count -
           patches.front().first_triangle;
}

Mesh allocate_mesh(const Plan& plan, std::span<const MeshPatch> patches) {
    Mesh mesh{.origin = plan.origin,
              .patches = {patches.begin(), patches.end()},
              .level = plan.layout.level};
    for (MeshPatch& part : mesh.patches) {
        part.first_vertex -= patches.front().first_vertex;
        part.first_triangle -= patches.front().first_triangle;
    }
    mesh.positions.resize(vertex_count(patches));
    mesh.normals.resize(vertex_count(patches));
    mesh.uvs.resize(plan.uvs ? vertex_count(patches) : 0);
    mesh.triangles.resize(triangle_count(patches));
    return mesh;
}

void check_made_from(const PatchSet& set, const Mesh& mesh) {
    check_array_sizes(mesh);
    const auto fits = [&](const MeshPatch& part) {
        return part.patch < set.patches().size() &&
               part.vertex_count == PatchLayout{mesh.level}.vertex_count();
    };
    if (mesh.level < 1 || mesh.level > limits::max_level || mesh.patches.empty() ||
        !std::all_of(mesh.patches.begin(), mesh.patches.end(), fits)) {
        fail(ErrorCode::invalid_argument, "the mesh was not made from these patches");
    }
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
