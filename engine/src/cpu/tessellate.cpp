#include "patchloom/cpu/tessellate.hpp"

#include <hwy/targets.h>

#include "cpu/careful_normals.hpp"
#include "cpu/kernels.hpp"
#include "mesh/host_mesher.hpp"
#include "patch/face_surface.hpp"

namespace patchloom::cpu {
namespace {

/// They share no row or column, so each is evaluated alone.
void write_loose_vertices(const PatchSet& set, Mesh& mesh, const MeshPatch& part) {
    const std::span<const LooseVertex> loose = mesh.plan->extras_of(part.piece).vertices;
    if (loose.empty()) {
        return;
    }
    const Patch& patch = set.patches()[part.piece];
    const RationalNet net(set, patch);
    std::size_t vertex = part.first_vertex + part.vertex_count - loose.size();
    for (const LooseVertex& one : loose) {
        const FirstOrder point = evaluate(net, one.uv);
        const glm::vec3 normal = point.normal();
        mesh.positions[vertex] = one.position.value_or(point.position) - mesh.origin;
        mesh.normals[vertex++] =
            normal != glm::vec3(0) ? normal : CarefulNormals(set, patch).at(one.uv);
    }
}

VertexWriter vertex_writer(const PatchSet& set, std::span<const PatchLayout> layouts,
                           unsigned threads) {
    return [&set, bases = BasisTables(set, layouts, threads)](Mesh& mesh,
                                                              std::span<const MeshPatch> parts) {
        write_vertices(set, bases, mesh, parts);
        for (const MeshPatch& part : parts) {
            write_loose_vertices(set, mesh, part);
        }
    };
}

}  // namespace

Result<Mesh> tessellate(const PatchSet& set, const TessellationOptions& options) {
    return tessellate_on_host(vertex_writer, set, options);
}

Status stream(const PatchSet& set, const Mesh& planned, const BatchSink& sink, unsigned threads) {
    return stream_on_host(vertex_writer, set, planned, sink, threads);
}

Status update_vertices(const PatchSet& set, Mesh& mesh, unsigned threads) {
    return update_on_host(vertex_writer, set, mesh, threads);
}

std::string_view instruction_set() {
    return hwy::TargetName(active_target());
}

}  // namespace patchloom::cpu
