#include "patchloom/cpu/tessellate.hpp"

#include <hwy/targets.h>

#include "cpu/kernels.hpp"
#include "mesh/host_mesher.hpp"

namespace patchloom::cpu {
namespace {

VertexWriter vertex_writer(const PatchSet& set, std::span<const PatchLayout> layouts) {
    return [&set, bases = BasisTables(set, layouts)](Mesh& mesh, std::span<const MeshPatch> parts) {
        write_vertices(set, bases, mesh, parts);
    };
}

}  // namespace

Result<Mesh> tessellate(const PatchSet& set, const TessellationOptions& options) {
    return tessellate_on_host(vertex_writer, set, options);
}

Status update_vertices(const PatchSet& set, Mesh& mesh, unsigned threads) {
    return update_on_host(vertex_writer, set, mesh, threads);
}

std::string_view instruction_set() {
    return hwy::TargetName(active_target());
}

}  // namespace patchloom::cpu
