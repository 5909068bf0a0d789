#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "patchloom/core/limits.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::cpu {

/// Floats in the widest vector that the kernels use.
inline constexpr std::uint32_t max_lanes = 16;

/// One degree's Bernstein polynomials at k / level: polynomial i at step k is first[i·stride + k].
struct BasisRows {
    const float* first;
    std::ptrdiff_t stride;

    [[nodiscard]] const float* row(std::uint32_t i) const { return first + i * stride; }
};

/// The basis rows that all patches share, computed in double. A vector may be loaded at any step.
class BasisTables {
public:
    BasisTables(const PatchSet& set, std::uint32_t level);

    [[nodiscard]] BasisRows forward(std::uint32_t degree) const {
        return {tables_[degree].data(), stride_};
    }

    /// At step k, the very floats that forward() has at step level − k.
    [[nodiscard]] BasisRows backward(std::uint32_t degree) const {
        return {forward(degree).row(degree), -stride_};
    }

private:
    void tabulate(std::uint32_t degree, std::uint32_t level);

    std::ptrdiff_t stride_;
    std::array<std::vector<float>, limits::max_degree + 1> tables_;
};

}  // namespace patchloom::cpu
