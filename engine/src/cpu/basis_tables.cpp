#include "cpu/basis_tables.hpp"

#include <algorithm>
#include <bit>
#include <mutex>

#include "core/parallel.hpp"
#include "spline/bezier.hpp"

namespace patchloom::cpu {

namespace {

// About a millisecond of work.
constexpr std::size_t patches_worth_a_thread = 1 << 16;

/// For each rate, a bit for each degree that is wanted at it.
using Needs = std::vector<std::uint32_t>;

void add_needs(const PatchSet& set, const Patch& patch, const PatchLayout& layout, Needs& needs) {
    const auto need = [&](std::uint32_t degrees, std::uint32_t rate) {
        if (rate >= needs.size()) {
            needs.resize(rate + 1);
        }
        if ((needs[rate] & degrees) != degrees) {
            needs[rate] |= degrees;
        }
    };
    for (std::uint32_t side = 0; side < side_count; ++side) {
        // Its own and one less, and for weights the last step of de Casteljau.
        const std::uint32_t own = 3U << (side % 2 == 0 ? patch.degree_u : patch.degree_v) >> 1 |
                                  (patch.rational ? 2U : 0U);
        need(own, layout.inner_along(side));
        need(own | 1U << set.edges()[patch.sides[side].edge].degree, layout.sides[side]);
    }
}

}  // namespace

BasisTables::BasisTables(const PatchSet& set, std::span<const PatchLayout> layouts,
                         unsigned threads) {
    Needs all;
    std::mutex mutex;
    parallel_for(layouts.size(), patches_worth_a_thread, threads,
                 [&](std::size_t first, std::size_t end) {
                     Needs own;
                     for (std::size_t i = first; i < end; ++i) {
                         add_needs(set, set.patches()[i], layouts[i], own);
                     }
                     const std::scoped_lock lock(mutex);
                     all.resize(std::max(all.size(), own.size()));
                     std::ranges::transform(own, all, all.begin(), std::bit_or());
                 });
    for (std::uint32_t rate = 0; rate < all.size(); ++rate) {
        for (std::uint32_t degrees = all[rate]; degrees != 0; degrees &= degrees - 1) {
            tabulate(std::countr_zero(degrees), rate);
        }
    }
}

void BasisTables::tabulate(std::uint32_t degree, std::uint32_t rate) {
    const std::size_t stride = rate + max_lanes;
    const std::size_t start = values_.size();
    starts_.resize(std::max<std::size_t>(starts_.size(), rate + 1));
    starts_[rate][degree] = static_cast<std::uint32_t>(start);
    values_.resize(start + (degree + 1) * stride);
    std::array<double, limits::max_degree + 1> values{};
    // Each value is stored at its mirror image too, which makes the table exactly symmetric.
    for (std::uint32_t k = 0; 2 * k <= rate; ++k) {
        bernstein(static_cast<double>(rate - k) / rate, static_cast<double>(k) / rate,
                  std::span(values).first(degree + 1));
        for (std::uint32_t i = 0; i <= degree; ++i) {
            values_[start + i * stride + k] = static_cast<float>(values[i]);
            values_[start + (degree - i) * stride + rate - k] = static_cast<float>(values[i]);
        }
    }
}

}  // namespace patchloom::cpu
