#include "core/failure.hpp"
#include "mesh/fineness.hpp"
#include "mesh/grid_plan.hpp"
#include "mesh/triangles.hpp"
#include "mesh/trim/cut_plan.hpp"
#include "patchloom/mesh/stream.hpp"

namespace patchloom {
namespace {

void check_mesh_size(const Plan& plan) {
    std::uint64_t vertices = 0;  // A patch with no area has vertices but no triangles.
    std::uint64_t triangles = 0;
    for (std::uint32_t piece = 0; piece < plan.layouts.size(); ++piece) {
        vertices += plan.layouts[piece].vertex_count() + plan.extras_of(piece).vertices.size();
        triangles += triangle_count(plan.layouts[piece]) + plan.extras_of(piece).triangles.size();
    }
    if (triangles > limits::current(limits::Kind::triangles) ||
        vertices > std::uint64_t{2} * limits::current(limits::Kind::triangles)) {
        fail(ErrorCode::limit_exceeded,
             "that makes {} triangles and {} vertices; the limit is {} triangles, so choose a {}",
             triangles, vertices, limits::current(limits::Kind::triangles),
             plan.fineness.level > 0 ? "lower level" : "coarser tolerance or angle");
    }
}

void number_parts(const PatchSet& set, Plan& plan) {
    plan.parts.reserve(plan.layouts.size());
    MeshPatch next;
    for (; next.patch < set.patches().size(); ++next.patch) {
        const Split split = plan.splits.empty() ? Split(1) : plan.splits[next.patch];
        for (int left = split.x * split.y; left > 0; --left, ++next.piece) {
            const PatchLayout& layout = plan.layouts[next.piece];
            const Extras extras = plan.extras_of(next.piece);
            next.vertex_count =
                layout.vertex_count() + static_cast<std::uint32_t>(extras.vertices.size());
            next.boundary_vertex_count =
                extras.vertices.empty() ? layout.ring_size() : next.vertex_count;
            next.triangle_count =
                triangle_count(layout) + static_cast<std::uint32_t>(extras.triangles.size());
            plan.parts.push_back(next);
            next.first_vertex += next.vertex_count;
            next.first_triangle += next.triangle_count;
        }
    }
}

}  // namespace

Planned make_plan(const PatchSet& set, const TessellationOptions& options) {
    GridPlan draft = draft_as_asked(
        {options.level, options.tolerance, options.angle}, set.bounds().diagonal(),
        [&](const Fineness& fineness) { return plan_grids(set, fineness, options.threads); });
    Plan& plan = draft.plan;
    check_mesh_size(plan);
    if (set.is_trimmed()) {
        cutting::cut_plan(set, draft.pieces.set(), allowance_for(set, plan.fineness),
                          options.threads, plan);
        check_mesh_size(plan);
    }
    plan.uvs = options.uvs;
    plan.topology = topology_hash(set);
    number_parts(set, plan);
    if (triangle_count(plan.parts) == 0) {
        fail(ErrorCode::invalid_input, "no triangle has any area; choose a finer mesh");
    }
    return {std::make_shared<const Plan>(std::move(plan)), std::move(draft.pieces)};
}

Result<Mesh> plan_mesh(const PatchSet& set, const TessellationOptions& options) {
    return guarded<Mesh>([&] {
        const std::shared_ptr<const Plan> plan = make_plan(set, options).plan;
        return cutting::with_warnings(set, {.origin = set.origin(),
                                            .patches = plan->parts,
                                            .fineness = plan->fineness,
                                            .plan = plan});
    });
}

}  // namespace patchloom
