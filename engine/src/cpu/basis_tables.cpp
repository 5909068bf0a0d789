#include "cpu/basis_tables.hpp"

#include <span>

#include "spline/bezier.hpp"

namespace patchloom::cpu {

BasisTables::BasisTables(const PatchSet& set, std::uint32_t level) : stride_(level + max_lanes) {
    for (const Patch& patch : set.patches()) {
        for (const std::uint32_t degree :
             {patch.degree_u, patch.degree_u - 1, patch.degree_v, patch.degree_v - 1}) {
            if (tables_[degree].empty()) {
                tabulate(degree, level);
            }
        }
    }
}

void BasisTables::tabulate(std::uint32_t degree, std::uint32_t level) {
    const auto stride = static_cast<std::size_t>(stride_);
    std::vector<float>& table = tables_[degree];
    table.resize((degree + 1) * stride);
    std::array<double, limits::max_degree + 1> values{};
    // Each value is stored at its mirror image too, which makes the table exactly symmetric.
    for (std::uint32_t k = 0; 2 * k <= level; ++k) {
        bernstein(static_cast<double>(level - k) / level, static_cast<double>(k) / level,
                  std::span(values).first(degree + 1));
        for (std::uint32_t i = 0; i <= degree; ++i) {
            table[i * stride + k] = static_cast<float>(values[i]);
            table[(degree - i) * stride + level - k] = static_cast<float>(values[i]);
        }
    }
}

}  // namespace patchloom::cpu
