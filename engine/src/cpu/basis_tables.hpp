#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mesh/patch_layout.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::cpu {

/// Floats in the widest vector that the kernels use.
inline constexpr std::uint32_t max_lanes = 16;

/// One degree's Bernstein polynomials at k / rate: polynomial i at step k is first[i·stride + k].
struct BasisRows {
    const float* first;
    std::ptrdiff_t stride;

    [[nodiscard]] const float* row(std::uint32_t i) const { return first + i * stride; }
};

/// The basis rows that the patches need, computed in double. A vector may be loaded at any step.
class BasisTables {
public:
    BasisTables(const PatchSet& set, std::span<const PatchLayout> layouts, unsigned threads);

    [[nodiscard]] BasisRows forward(std::uint32_t degree, std::uint32_t rate) const {
        return {&values_[starts_[rate][degree]], rate + max_lanes};
    }

    /// At step k, the very floats that forward() has at step rate − k.
    [[nodiscard]] BasisRows backward(std::uint32_t degree, std::uint32_t rate) const {
        const BasisRows rows = forward(degree, rate);
        return {rows.row(degree), -rows.stride};
    }

private:
    void tabulate(std::uint32_t degree, std::uint32_t rate);

    std::vector<float> values_;
    std::vector<std::array<std::uint32_t, limits::max_degree + 1>> starts_;
};

}  // namespace patchloom::cpu
