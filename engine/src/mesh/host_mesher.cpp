#include "mesh/host_mesher.hpp"

#include <algorithm>

#include <glm/common.hpp>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "mesh/plan.hpp"
#include "mesh/triangles.hpp"
#include "mesh/trim/cut_plan.hpp"
#include "patch/texture.hpp"

namespace patchloom {
namespace {

// Long enough to be worth starting a thread, short enough to share out evenly.
constexpr std::size_t vertices_per_run = 1 << 14;
constexpr std::size_t patches_per_run = 256;

void write_uvs(const PatchLayout& layout, const Extras& extras, const PatchSet& set,
               std::uint32_t piece, glm::vec2* uvs) {
    const Domain& domain = set.patches()[piece].domain;
    const auto put = [&](glm::dvec2 own) {
        *uvs++ = set.texture().empty() ? glm::vec2(glm::mix(domain.min, domain.max, own))
                                       : texture_at(set.texture()[piece], own);
    };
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

void write_part_triangles(const PatchLayout& layout, const Extras& extras, const MeshPatch& part,
                          Mesh& mesh) {
    const auto triangles =
        std::span(mesh.triangles).subspan(part.first_triangle, part.triangle_count);
    write_triangles(layout, part.first_vertex,
                    triangles.first(triangles.size() - extras.triangles.size()));
    std::ranges::transform(
        extras.triangles, triangles.last(extras.triangles.size()).begin(),
        [&](const glm::uvec3& t) { return t + (part.first_vertex - extras.vertices_before); });
}

void fill_mesh(Mesh& mesh, const Planned& planned, const VertexWriter& write_vertices,
               unsigned threads, const Progress& progress) {
    const Plan& plan = *planned.plan;
    const auto write_run = [&](std::span<const MeshPatch> parts) {
        write_vertices(mesh, parts);
        for (const MeshPatch& part : parts) {
            const PatchLayout& layout = plan.layouts[part.piece];
            const Extras extras = plan.extras_of(part.piece);
            write_part_triangles(layout, extras, part, mesh);
            if (plan.uvs) {
                write_uvs(layout, extras, planned.pieces.set(), part.piece,
                          &mesh.uvs[part.first_vertex]);
            }
        }
    };
    for_patch_runs(mesh, threads, write_run, progress);
}

std::span<const MeshPatch> first_batch(const Plan& plan, std::span<const MeshPatch> parts) {
    constexpr std::uint32_t most_vertices = 1 << 18;
    std::size_t count = 1;
    while (count < parts.size() && (plan.extras_of(parts[count].piece).continues_face ||
                                    vertex_count(parts.first(count + 1)) <= most_vertices)) {
        ++count;
    }
    return parts.first(count);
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
        Mesh mesh = allocate_mesh(planned.plan, set.origin(), planned.plan->parts);
        fill_mesh(mesh, planned,
                  back_end(planned.pieces.set(), planned.plan->layouts, options.threads),
                  options.threads, options.progress);
        return cutting::with_warnings(set, std::move(mesh));
    });
}

Status stream_on_host(HostBackEnd back_end, const PatchSet& set, const Mesh& mesh,
                      const BatchSink& sink, unsigned threads) {
    return guarded<Done>([&] {
        const Planned planned = plan_behind(set, mesh);
        const VertexWriter write_vertices =
            back_end(planned.pieces.set(), planned.plan->layouts, threads);
        for (std::span rest(planned.plan->parts); !rest.empty();) {
            const std::span<const MeshPatch> parts = first_batch(*planned.plan, rest);
            Mesh batch = allocate_mesh(planned.plan, set.origin(), parts);
            fill_mesh(batch, planned, write_vertices, threads, {});
            sink(batch);
            rest = rest.subspan(parts.size());
        }
        return Done{};
    });
}

Status update_on_host(HostBackEnd back_end, const PatchSet& set, Mesh& mesh, unsigned threads) {
    return guarded<Done>([&] {
        const Planned planned = plan_of(set, mesh);
        mesh.origin = set.origin();
        const VertexWriter write_vertices =
            back_end(planned.pieces.set(), planned.plan->layouts, threads);
        for_patch_runs(mesh, threads,
                       [&](std::span<const MeshPatch> parts) { write_vertices(mesh, parts); });
        return Done{};
    });
}

}  // namespace patchloom
