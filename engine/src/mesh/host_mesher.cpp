#include "mesh/host_mesher.hpp"

#include <algorithm>

#include <glm/common.hpp>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "mesh/plan.hpp"
#include "mesh/triangles.hpp"

namespace patchloom {
namespace {

// Long enough to be worth starting a thread, short enough to share out evenly.
constexpr std::size_t vertices_per_run = 1 << 14;
constexpr std::size_t patches_per_run = 256;

void write_uvs(const PatchLayout& layout, const Extras& extras, const Domain& domain,
               glm::vec2* uvs) {
    const auto put = [&](glm::dvec2 own) { *uvs++ = glm::mix(domain.min, domain.max, own); };
    for (std::uint32_t vertex = 0; vertex < layout.ring_size(); ++vertex) {
        put(layout.parameter(vertex));
    }
    for (std::uint32_t row = 1; row < layout.inner.y; ++row) {
        for (std::uint32_t column = 1; column < layout.inner.x; ++column) {
            put(glm::dvec2(column, row) / glm::dvec2(layout.inner));
        }
    }
    std::ranges::for_each(extras.vertices, put, &LooseVertex::uv);
}

}  // namespace

void for_patch_runs(const Mesh& mesh, unsigned threads,
                    const std::function<void(std::span<const MeshPatch>)>& work,
                    const Progress& progress) {
    const std::size_t grain = std::clamp<std::size_t>(
        vertices_per_run * mesh.patches.size() / mesh.positions.size(), 1, patches_per_run);
    parallel_for(
        mesh.patches.size(), grain, threads,
        [&](std::size_t first, std::size_t last) {
            work(std::span(mesh.patches).subspan(first, last - first));
        },
        progress);
}

Result<Mesh> tessellate_on_host(HostBackEnd back_end, const PatchSet& set,
                                const TessellationOptions& options) {
    return guarded<Mesh>([&] {
        const Planned planned = make_plan(set, options);
        const Plan& plan = *planned.plan;
        const PatchSet& pieces = planned.pieces.set();
        Mesh mesh = allocate_mesh(planned.plan, set.origin(), plan.parts);
        const VertexWriter write_vertices = back_end(pieces, plan.layouts);
        const auto write_run = [&](std::span<const MeshPatch> parts) {
            write_vertices(mesh, parts);
            for (const MeshPatch& part : parts) {
                const PatchLayout& layout = plan.layouts[part.piece];
                const Extras extras = plan.extras_of(part.piece);
                const auto triangles =
                    std::span(mesh.triangles).subspan(part.first_triangle, part.triangle_count);
                write_triangles(layout, part.first_vertex,
                                triangles.first(triangles.size() - extras.triangles.size()));
                std::ranges::transform(extras.triangles,
                                       triangles.last(extras.triangles.size()).begin(),
                                       [&](const glm::uvec3& t) {
                                           return t + (part.first_vertex - extras.vertices_before);
                                       });
                if (plan.uvs) {
                    write_uvs(layout, extras, pieces.patches()[part.piece].domain,
                              &mesh.uvs[part.first_vertex]);
                }
            }
        };
        for_patch_runs(mesh, options.threads, write_run, options.progress);
        return mesh;
    });
}

Status update_on_host(HostBackEnd back_end, const PatchSet& set, Mesh& mesh, unsigned threads) {
    return guarded<Done>([&] {
        const Planned planned = plan_of(set, mesh);
        mesh.origin = set.origin();
        const VertexWriter write_vertices = back_end(planned.pieces.set(), planned.plan->layouts);
        for_patch_runs(mesh, threads,
                       [&](std::span<const MeshPatch> parts) { write_vertices(mesh, parts); });
        return Done{};
    });
}

}  // namespace patchloom
