// An edge's own curve cannot be all that sets its rate: a twisted patch may have straight sides,
// and a triangle on the whole of one would be far from the surface however fine the inner grid.
#include "mesh/edge_rates.hpp"

#include <algorithm>

#include <glm/common.hpp>

#include "core/disjoint_sets.hpp"
#include "core/index_table.hpp"
#include "mesh/triangles.hpp"

namespace patchloom {
namespace {

class RateSettler {
public:
    RateSettler(const PatchSet& set, std::span<const Demand> demands)
        : set_(set),
          demands_(demands),
          tied_(set.edges().size()),
          rates_(set.edges().size(), 1),
          aligned_(demands.size()) {
        for (std::size_t patch = 0; patch < demands.size(); ++patch) {
            for (std::uint32_t side = 0; side < side_count; ++side) {
                std::uint32_t& rate = rates_[set.patches()[patch].sides[side].edge];
                rate = std::max(rate, demands[patch].sides[side]);
            }
        }
        part_coinciding_chords();
    }

    /// Stitching folds where a line bows farther than the next is away. There, both sides and the
    /// grid take one rate, so that their vertices line up. Says whether it found any such place.
    bool align_where_needed(bool wherever_lines_bow) {
        bool found = false;
        for (std::size_t patch = 0; patch < demands_.size(); ++patch) {
            const glm::vec2 rates = inner_rates(patch);
            for (int axis = 0; axis < 2; ++axis) {
                const float bow = demands_[patch].sag[axis] / (rates[axis] * rates[axis]);
                if (!aligned_[patch][axis] &&
                    bow * std::max(rates[1 - axis], 2.0F) > (wherever_lines_bow ? 0 : 1.5F)) {
                    align(patch, axis);
                    found = true;
                }
            }
        }
        return found;
    }

    PatchLayout layout_of(std::size_t patch) {
        const glm::uvec2 inner = inner_rates(patch);
        std::array<std::uint32_t, side_count> sides{};
        for (std::uint32_t side = 0; side < side_count; ++side) {
            sides[side] =
                is_pole(patch, side) ? inner[static_cast<int>(side % 2)] : rate_of(patch, side);
        }
        return lay_out(set_, set_.patches()[patch], sides, inner);
    }

private:
    /// Two edges between the same corners must not both become the same segment.
    void part_coinciding_chords() {
        const auto corners = [&](std::uint32_t edge) {
            const auto curve = set_.curve(set_.edges()[edge]);
            return std::uint64_t{std::min(curve.front(), curve.back())} << 32 |
                   std::max(curve.front(), curve.back());
        };
        IndexTable chords(rates_.size());
        for (std::uint32_t edge = 0; edge < rates_.size(); ++edge) {
            const auto curve = set_.curve(set_.edges()[edge]);
            if (curve.front() == curve.back()) {
                rates_[edge] = std::max(rates_[edge], 3U);
            } else if (rates_[edge] == 1) {
                const std::uint64_t key = corners(edge);
                if (const auto twin = chords.find(
                        key, [&](std::uint32_t other) { return corners(other) == key; })) {
                    rates_[edge] = rates_[*twin] = 2;
                } else {
                    chords.insert(key, edge);
                }
            }
        }
    }

    [[nodiscard]] std::uint32_t edge_of(std::size_t patch, std::uint32_t side) const {
        return set_.patches()[patch].sides[side].edge;
    }
    [[nodiscard]] bool is_pole(std::size_t patch, std::uint32_t side) const {
        return set_.edges()[edge_of(patch, side)].collapsed;
    }
    std::uint32_t rate_of(std::size_t patch, std::uint32_t side) {
        return is_pole(patch, side) ? 1 : rates_[tied_.find(edge_of(patch, side))];
    }

    glm::uvec2 inner_rates(std::size_t patch) {
        glm::uvec2 rates = demands_[patch].inner;
        for (int axis = 0; axis < 2; ++axis) {
            if (aligned_[patch][axis]) {
                rates[axis] =
                    std::max({rates[axis], rate_of(patch, axis), rate_of(patch, axis + 2)});
            }
        }
        return rates;
    }

    void align(std::size_t patch, int axis) {
        aligned_[patch][axis] = true;
        if (!is_pole(patch, axis) && !is_pole(patch, axis + 2)) {
            const std::uint32_t rate = std::max(rate_of(patch, axis), rate_of(patch, axis + 2));
            tied_.join(edge_of(patch, axis), edge_of(patch, axis + 2));
            rates_[tied_.find(edge_of(patch, axis))] = rate;
        }
    }

    const PatchSet& set_;
    std::span<const Demand> demands_;
    DisjointSets tied_;
    std::vector<std::uint32_t> rates_;  // Of each set of tied edges, at its name.
    std::vector<std::array<bool, 2>> aligned_;
};

}  // namespace

std::vector<PatchLayout> settle_rates(const PatchSet& set, std::span<const Demand> demands) {
    // Aligning one way thins the cells the other way. It settles in a round or two, and must in
    // time.
    constexpr int patient_rounds = 16;
    RateSettler settler(set, demands);
    for (int round = 0; settler.align_where_needed(round >= patient_rounds); ++round) {
    }
    std::vector<PatchLayout> layouts(demands.size());
    for (std::size_t patch = 0; patch < layouts.size(); ++patch) {
        layouts[patch] = settler.layout_of(patch);
    }
    return layouts;
}

}  // namespace patchloom
