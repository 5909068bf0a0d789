#include "cpu/basis_tables.hpp"

#include "spline/bezier.hpp"

namespace patchloom::cpu {

BasisTables::BasisTables(const PatchSet& set, std::span<const PatchLayout> layouts) {
    const auto need = [&](std::uint32_t degree, std::uint32_t rate) {
        if (rate >= starts_.size() || starts_[rate][degree] == 0) {
            tabulate(degree, rate);
        }
    };
    for (std::size_t i = 0; i < layouts.size(); ++i) {
        const Patch& patch = set.patches()[i];
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const std::uint32_t degree = side % 2 == 0 ? patch.degree_u : patch.degree_v;
            for (const std::uint32_t rate :
                 {layouts[i].inner_along(side), layouts[i].sides[side]}) {
                need(degree, rate);
                need(degree - 1, rate);
            }
            need(set.edges()[patch.sides[side].edge].degree, layouts[i].sides[side]);
        }
        if (patch.rational) {
            need(1, layouts[i].inner.x);
            need(1, layouts[i].inner.y);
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
