#include <algorithm>
#include <cmath>
#include <limits>

#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "mesh/derivative_bounds.hpp"
#include "mesh/edge_rates.hpp"
#include "mesh/fineness.hpp"
#include "mesh/gentle_bending.hpp"
#include "mesh/plan.hpp"
#include "mesh/splits.hpp"
#include "mesh/triangles.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {
namespace {

// With fewer triangles than this, a patch cannot gain from a split.
constexpr double worth_splitting = 40;

// With more than this, samples are worth their time: they are tighter than bounds from the net.
constexpr double worth_sampling = 8;

struct Draft {
    Plan plan;
    Pieces pieces;

    [[nodiscard]] std::uint64_t triangle_count() const {
        std::uint64_t total = 0;
        for (const PatchLayout& layout : plan.layouts) {
            total += patchloom::triangle_count(layout);
        }
        return total;
    }
};

Draft draft_uniform(const PatchSet& set, std::uint32_t level) {
    Draft draft{{.fineness = {.level = level}}, {set, {}}};
    draft.plan.layouts.reserve(set.patches().size());
    for (const Patch& patch : set.patches()) {
        draft.plan.layouts.push_back(
            lay_out(set, patch, {level, level, level, level}, glm::uvec2(level)));
    }
    return draft;
}

/// By the cheapest means that will do. `whole` is what the patch needs if it is not split.
Bending bending_of(const PatchSet& set, const Patch& patch, const Allowance& allowance,
                   Demand& whole) {
    const RationalNet net(set, patch);
    const auto needs_at_most = [&](const Bending& bending, double triangles) {
        whole = demand_of(bending, {1, 1}, {0, 0});
        return whole.triangle_count() <= triangles;
    };
    if (!patch.collapsed && is_flat_quad(net, allowance.distance / 4)) {
        return {.blocks = {Bend()}};
    }
    if (const std::optional<Bend> bend = gentle_bend(net, allowance)) {
        if (Bending bending{.proven = bend->whole, .blocks = {*bend}};
            needs_at_most(bending, worth_sampling)) {
            return bending;
        }
    }
    Bending bending = measure_bending(net, collapsed_sides(set, patch), patch.collapsed, allowance);
    if (needs_at_most(bending, worth_splitting)) {
        bending.merge_blocks();
    }
    return bending;
}

Draft draft_adaptive(const PatchSet& set, const Fineness& fineness, unsigned threads) {
    constexpr double any = std::numeric_limits<double>::infinity();
    const Allowance allowance{fineness.tolerance > 0
                                  ? fineness.tolerance - float_rounding * set.bounds().diagonal()
                                  : any,
                              fineness.angle > 0 ? glm::radians(fineness.angle) : any,
                              2 * float_rounding * set.bounds().diagonal()};
    std::vector<Bending> bendings(set.patches().size());
    std::vector<Demand> wholes(bendings.size());
    const std::size_t grain = std::clamp<std::size_t>(bendings.size() / 256, 4, 64);
    parallel_for(bendings.size(), grain, threads, [&](std::size_t first, std::size_t last) {
        for (std::size_t i = first; i < last; ++i) {
            bendings[i] = bending_of(set, set.patches()[i], allowance, wholes[i]);
        }
    });

    std::vector<Split> splits = choose_splits(set, bendings, threads);
    std::vector<Demand> demands;
    demands.reserve(splits.size());
    for (std::size_t i = 0; i < splits.size(); ++i) {
        for (int piece = 0; piece < splits[i].x * splits[i].y; ++piece) {
            demands.push_back(splits[i] == Split(1)
                                  ? wholes[i]
                                  : demand_of(bendings[i], splits[i],
                                              {piece % splits[i].x, piece / splits[i].x}));
            if (std::ranges::max(demands.back().sides) > limits::max_level) {
                fail(ErrorCode::limit_exceeded,
                     "patch {} needs more than {} segments along a side, so choose a coarser "
                     "tolerance or angle",
                     i + 1, most_split * limits::max_level);
            }
        }
    }
    if (demands.size() == splits.size()) {
        splits.clear();
    }
    Draft draft{{.fineness = fineness, .splits = splits}, {set, splits}};
    draft.plan.layouts = settle_rates(draft.pieces.set(), demands);
    return draft;
}

void number_parts(const PatchSet& set, Plan& plan) {
    plan.parts.reserve(plan.layouts.size());
    MeshPatch next;
    for (; next.patch < set.patches().size(); ++next.patch) {
        const Split split = plan.splits.empty() ? Split(1) : plan.splits[next.patch];
        for (int left = split.x * split.y; left > 0; --left, ++next.piece) {
            const PatchLayout& layout = plan.layouts[next.piece];
            next.vertex_count = layout.vertex_count();
            next.boundary_vertex_count = layout.ring_size();
            next.triangle_count = triangle_count(layout);
            plan.parts.push_back(next);
            next.first_vertex += next.vertex_count;
            next.first_triangle += next.triangle_count;
        }
    }
}

}  // namespace

Planned make_plan(const PatchSet& set, const TessellationOptions& options) {
    const Fineness asked{options.level, options.tolerance, options.angle};
    Draft draft = draft_as_asked(asked, set.bounds().diagonal(), [&](const Fineness& fineness) {
        return fineness.level > 0 ? draft_uniform(set, fineness.level)
                                  : draft_adaptive(set, fineness, options.threads);
    });
    std::uint64_t vertices = 0;  // A patch with no area has vertices but no triangles.
    for (const PatchLayout& layout : draft.plan.layouts) {
        vertices += layout.vertex_count();
    }
    const std::uint64_t triangles = draft.triangle_count();
    if (triangles > limits::max_triangles || vertices > std::uint64_t{2} * limits::max_triangles) {
        fail(ErrorCode::limit_exceeded,
             "that makes {} triangles and {} vertices; the limit is {} triangles, so choose a {}",
             triangles, vertices, limits::max_triangles,
             asked.level > 0 ? "lower level" : "coarser tolerance or angle");
    }
    if (triangles == 0) {
        fail(ErrorCode::invalid_input, "no triangle has any area; choose a finer mesh");
    }
    draft.plan.uvs = options.uvs;
    draft.plan.topology = topology_hash(set);
    number_parts(set, draft.plan);
    return {std::make_shared<const Plan>(std::move(draft.plan)), std::move(draft.pieces)};
}

}  // namespace patchloom
