#include "mesh/flat_mesh.hpp"

#include <map>

#include <glm/matrix.hpp>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "mesh/joined_vertices.hpp"
#include "mesh/part_meshes.hpp"
#include "patch/assembly.hpp"

namespace patchloom {
namespace {

/// Which of a mesh's vertices are kept, and its triangles in their numbers.
struct KeptVertices {
    MeshArray<std::uint32_t> vertices;
    MeshArray<glm::uvec3> triangles;
};

KeptVertices used_vertices(const Mesh& mesh) {
    std::vector<std::uint32_t> numbers(mesh.positions.size());
    for (const glm::uvec3& t : mesh.triangles) {
        numbers[t.x] = numbers[t.y] = numbers[t.z] = 1;
    }
    KeptVertices kept{{}, MeshArray<glm::uvec3>(mesh.triangles.size())};
    kept.vertices.reserve(numbers.size());
    for (std::uint32_t vertex = 0; vertex < numbers.size(); ++vertex) {
        if (std::exchange(numbers[vertex], static_cast<std::uint32_t>(kept.vertices.size())) != 0) {
            kept.vertices.push_back(vertex);
        }
    }
    std::ranges::transform(mesh.triangles, kept.triangles.begin(), [&](const glm::uvec3& t) {
        return glm::uvec3(numbers[t.x], numbers[t.y], numbers[t.z]);
    });
    return kept;
}

KeptVertices welded_vertices(const Mesh& mesh) {
    JoinedVertices joined(0, nullptr, Joining::by_position);
    joined.take(mesh);
    KeptVertices kept;
    joined.for_each_new([&](std::uint32_t vertex) { kept.vertices.push_back(vertex); });
    kept.triangles.reserve(mesh.triangles.size());
    for (const glm::uvec3& triangle : mesh.triangles) {
        const glm::uvec3 t = joined.renumber(triangle);
        if (t.x != t.y && t.y != t.z && t.z != t.x) {
            kept.triangles.push_back(t);
        }
    }
    return kept;
}

struct FlatPlace {
    std::size_t vertex = 0;
    std::size_t triangle = 0;
};

void copy_placed(const Mesh& mesh, const KeptVertices& kept, const glm::dmat4& placement,
                 const FlatPlace& first, Mesh& whole) {
    const glm::dmat3 turn(placement);
    const glm::mat3 rotation(turn / glm::length(turn[0]));  // Its scale is even.
    const glm::dvec3 shift = glm::dvec3(placement * glm::dvec4(mesh.origin, 1)) - whole.origin;
    std::size_t to = first.vertex;
    for (const std::uint32_t from : kept.vertices) {
        whole.positions[to] = turn * glm::dvec3(mesh.positions[from]) + shift;
        if (!whole.normals.empty()) {
            whole.normals[to] = rotation * mesh.normals[from];
        }
        if (!whole.uvs.empty()) {
            whole.uvs[to] = mesh.uvs[from];
        }
        ++to;
    }
    const bool mirrors = glm::determinant(turn) < 0;
    std::ranges::transform(kept.triangles, whole.triangles.data() + first.triangle,
                           [&](const glm::uvec3& t) {
                               return static_cast<std::uint32_t>(first.vertex) +
                                      (mirrors ? glm::uvec3(t.x, t.z, t.y) : t);
                           });
}

}  // namespace

std::shared_ptr<const Mesh> flat_mesh(const PartMeshes& parts, Seams seams, unsigned threads) {
    const std::vector<Part>& placed = parts.assembly.parts;
    if (seams == Seams::split && placed.size() == 1 && placed[0].placement == glm::dmat4(1) &&
        !placed[0].patches->is_trimmed()) {
        return parts.meshes[0];
    }
    check_merged_size(parts);

    std::map<const Mesh*, KeptVertices> kept;
    std::vector<const Mesh*> distinct;
    for (const std::shared_ptr<const Mesh>& mesh : parts.meshes) {
        if (kept.try_emplace(mesh.get()).second) {
            distinct.push_back(mesh.get());
        }
    }
    // Keeps a small mesh from starting threads. An estimate, not tuned.
    constexpr std::size_t least_to_share = 1 << 16;
    threads = parts.triangle_count() < least_to_share ? 1 : threads;
    parallel_for(distinct.size(), 1, threads, [&](std::size_t i, std::size_t /*last*/) {
        kept.at(distinct[i]) =
            (seams == Seams::split ? used_vertices : welded_vertices)(*distinct[i]);
    });

    std::vector<FlatPlace> starts(1);
    for (const std::shared_ptr<const Mesh>& mesh : parts.meshes) {
        const KeptVertices& own = kept.at(mesh.get());
        starts.push_back({starts.back().vertex + own.vertices.size(),
                          starts.back().triangle + own.triangles.size()});
    }
    const auto whole = std::make_shared<Mesh>(
        Mesh{.origin = origin_for(bounds_of(parts.assembly)), .fineness = parts.fineness});
    whole->positions.resize(starts.back().vertex);
    whole->triangles.resize(starts.back().triangle);
    if (seams == Seams::split) {
        const bool has_uvs =
            std::ranges::any_of(distinct, [](const Mesh* mesh) { return !mesh->uvs.empty(); });
        whole->normals.resize(starts.back().vertex);
        whole->uvs.resize(has_uvs ? starts.back().vertex : 0);
    }
    parallel_for(placed.size(), 1, threads, [&](std::size_t i, std::size_t /*last*/) {
        const Mesh& mesh = *parts.meshes[i];
        copy_placed(mesh, kept.at(&mesh), placed[i].placement, starts[i], *whole);
    });
    return whole;
}

}  // namespace patchloom
