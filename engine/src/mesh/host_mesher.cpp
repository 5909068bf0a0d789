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

void write_uvs(PatchLayout layout, const Domain& domain, glm::vec2* uvs) {
    const auto uv = [&](GridPoint point) {
        return glm::vec2(glm::mix(domain.min, domain.max,
                                  glm::dvec2(point) / static_cast<double>(layout.level)));
    };
    for (std::uint32_t side = 0; side < side_count; ++side) {
        for (std::uint32_t along = 0; along < layout.level; ++along) {
            *uvs++ = uv(layout.from_side(side, along));
        }
    }
    for (std::uint32_t row = 1; row < layout.level; ++row) {
        for (std::uint32_t column = 1; column < layout.level; ++column) {
            *uvs++ = uv({column, row});
        }
    }
}

}  // namespace

void for_patch_runs(const Mesh& mesh, unsigned threads,
                    const std::function<void(std::span<const MeshPatch>)>& work,
                    const Progress& progress) {
    const std::size_t grain =
        std::max<std::size_t>(1, vertices_per_run / PatchLayout{mesh.level}.vertex_count());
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
        const Plan plan = make_plan(set, options);
        Mesh mesh = allocate_mesh(plan, plan.patches);
        const VertexWriter write_vertices = back_end(set, plan.layout);
        const auto write_run = [&](std::span<const MeshPatch> parts) {
            write_vertices(mesh, parts);
            for (const MeshPatch& part : parts) {
                write_triangles(
                    plan.layout, plan.omitted[part.patch], part.first_vertex,
                    std::span(mesh.triangles).subspan(part.first_triangle, part.triangle_count));
                if (plan.uvs) {
                    write_uvs(plan.layout, set.patches()[part.patch].domain,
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
        check_made_from(set, mesh);
        mesh.origin = set.origin();
        const VertexWriter write_vertices = back_end(set, PatchLayout{mesh.level});
        for_patch_runs(mesh, threads,
                       [&](std::span<const MeshPatch> parts) { write_vertices(mesh, parts); });
        return Done{};
    });
}

}  // namespace patchloom
