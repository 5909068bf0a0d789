#include "mesh/grid_plan.hpp"

#include <algorithm>
#include <limits>

#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "mesh/derivative_bounds.hpp"
#include "mesh/edge_rates.hpp"
#include "mesh/fineness.hpp"
#include "mesh/gentle_bending.hpp"
#include "mesh/splits.hpp"
#include "mesh/triangles.hpp"
#include "patch/assembly.hpp"

namespace patchloom {
namespace {

// With fewer triangles than this, a patch cannot gain from a split.
constexpr double worth_splitting = 40;

// With more than this, samples are worth their time: they are tighter than bounds from the net.
constexpr double worth_sampling = 8;

GridPlan uniform_grids(const PatchSet& set, std::uint32_t level) {
    GridPlan draft{{.fineness = {.level = level}}, {set, {}}};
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

GridPlan adaptive_grids(const PatchSet& set, const Fineness& fineness, unsigned threads) {
    const Allowance allowance = allowance_for(set, fineness);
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
    GridPlan draft{{.fineness = fineness, .splits = splits}, {set, splits}};
    draft.plan.layouts = settle_rates(draft.pieces.set(), demands);
    return draft;
}

}  // namespace

std::uint64_t GridPlan::triangle_count() const {
    std::uint64_t total = 0;
    for (const PatchLayout& layout : plan.layouts) {
        total += patchloom::triangle_count(layout);
    }
    return total;
}

GridPlan plan_grids(const PatchSet& set, const Fineness& fineness, unsigned threads) {
    return fineness.level > 0 ? uniform_grids(set, fineness.level)
                              : adaptive_grids(set, fineness, threads);
}

Allowance allowance_for(const PatchSet& set, const Fineness& fineness) {
    constexpr double any = std::numeric_limits<double>::infinity();
    const double rounding = float_rounding * set.bounds().diagonal();
    const double degrees = fineness.level > 0 ? 90.0 / fineness.level : fineness.angle;
    const double spent = detail::PatchSetAccess::data(set).approximation;
    if (fineness.tolerance > 0 && spent > (fineness.tolerance - rounding) / 2) {
        fail(ErrorCode::invalid_argument,
             "these patches were made for a coarser tolerance than {}, and are only within {:.2g} "
             "of their surface; ask for over twice that, or subdivide the cage again if they "
             "have one",
             fineness.tolerance, spent);
    }
    return {fineness.tolerance > 0 ? fineness.tolerance - rounding - spent : any,
            degrees > 0 ? glm::radians(degrees) : any, 2 * rounding, fineness.level > 0};
}

}  // namespace patchloom
