#include "mesh/splits.hpp"

#include <algorithm>
#include <bit>

#include "core/disjoint_sets.hpp"
#include "core/parallel.hpp"
#include "mesh/demand.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {
namespace {

/// Splits are 2 to the power of 0, 1 or 2.
constexpr int choices = std::bit_width(unsigned{most_split});

using Costs = std::array<std::array<float, choices>, choices>;

/// In triangles, with a charge for each piece and for the vertices that a cut doubles.
float cost_of(const Demand& demand) {
    constexpr double prohibitive = 1e12;
    return static_cast<float>(
        demand.triangle_count() + 4 + (demand.inner.x + demand.inner.y) / 2.0 +
        (std::ranges::max(demand.sides) > limits::max_level ? prohibitive : 0));
}

Costs costs_of(const Bending& bending) {
    Costs costs{};
    for (int x = 0; x < choices; ++x) {
        for (int y = 0; y < choices; ++y) {
            const Split split(1 << x, 1 << y);
            // Without detail, all pieces are much alike.
            const glm::ivec2 distinct =
                bending.blocks.size() == 1 ? glm::ivec2(1) : glm::ivec2(split);
            for (int piece = 0; piece < distinct.x * distinct.y; ++piece) {
                costs[x][y] += cost_of(demand_of(
                    bending, split, {piece % distinct.x, piece / distinct.x}, Search::quick));
            }
            costs[x][y] *=
                static_cast<float>(split.x * split.y) / static_cast<float>(distinct.x * distinct.y);
        }
    }
    return costs;
}

/// The chain of each patch's u, then its v, numbered below twice the count of patches.
std::vector<std::uint32_t> find_chains(const PatchSet& set) {
    const auto count = static_cast<std::uint32_t>(2 * set.patches().size());
    DisjointSets linked(count + set.edges().size());
    for (std::uint32_t i = 0; i < count; ++i) {
        for (const std::uint32_t side : {i % 2, i % 2 + 2}) {
            const std::uint32_t edge = set.patches()[i / 2].sides[side].edge;
            if (!set.edges()[edge].collapsed) {
                linked.join(i, count + edge);
            }
        }
    }
    std::vector<std::uint32_t> chains(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        chains[i] = linked.find(i);
    }
    return chains;
}

}  // namespace

std::vector<Split> choose_splits(const PatchSet& set, std::span<const Bending> bendings,
                                 unsigned threads) {
    std::vector<Split> splits(bendings.size(), Split(1));
    if (std::ranges::all_of(bendings, [](const Bending& b) { return b.blocks.size() == 1; })) {
        return splits;
    }
    std::vector<Costs> costs(bendings.size());
    parallel_for(costs.size(), 8, threads, [&](std::size_t first, std::size_t last) {
        std::transform(bendings.begin() + first, bendings.begin() + last, &costs[first], costs_of);
    });

    // Each chain takes its best, given what the chains across it last took.
    const std::vector<std::uint32_t> chains = find_chains(set);
    std::vector<int> chosen(chains.size(), 1);
    for (int sweep = 0; sweep < 3; ++sweep) {
        std::vector<std::array<double, choices>> totals(chains.size());
        for (std::size_t patch = 0; patch < costs.size(); ++patch) {
            const std::uint32_t u = chains[2 * patch];
            const std::uint32_t v = chains[2 * patch + 1];
            for (int choice = 0; choice < choices; ++choice) {
                totals[u][choice] += costs[patch][choice][u == v ? choice : chosen[v]];
                totals[v][choice] += u == v ? 0 : costs[patch][chosen[u]][choice];
            }
        }
        for (std::size_t chain = 0; chain < chains.size(); ++chain) {
            chosen[chain] =
                static_cast<int>(std::ranges::min_element(totals[chain]) - totals[chain].begin());
        }
    }
    for (std::size_t patch = 0; patch < splits.size(); ++patch) {
        splits[patch] = {1 << chosen[chains[2 * patch]], 1 << chosen[chains[2 * patch + 1]]};
    }
    return splits;
}

}  // namespace patchloom
