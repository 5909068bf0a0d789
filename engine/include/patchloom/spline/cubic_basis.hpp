#pragma once

#include <array>
#include <cstdint>

namespace patchloom {

/// The cubic span [s³ s² s 1] M [g₀ g₁ g₂ g₃]ᵀ, for s from 0 to 1.
struct CubicBasis {
    std::array<std::array<double, 4>, 4> matrix{};  ///< M, by rows, as it is printed.
    std::uint32_t step = 1;  ///< How many control points further on the next span starts.
};

namespace basis {

inline constexpr CubicBasis bezier{{{{-1, 3, -3, 1}, {3, -6, 3, 0}, {-3, 3, 0, 0}, {1, 0, 0, 0}}},
                                   3};

/// Uniform: C², and passes near its points.
inline constexpr CubicBasis b_spline{{{{-1.0 / 6, 0.5, -0.5, 1.0 / 6},
                                       {0.5, -1, 0.5, 0},
                                       {-0.5, 0, 0.5, 0},
                                       {1.0 / 6, 4.0 / 6, 1.0 / 6, 0}}},
                                     1};

/// C¹, and passes through all its points but the first and last.
inline constexpr CubicBasis catmull_rom{
    {{{-0.5, 1.5, -1.5, 0.5}, {1, -2.5, 2, -0.5}, {-0.5, 0, 0.5, 0}, {0, 1, 0, 0}}}, 1};

/// Each span lists its start, its end, its start tangent and its end tangent.
inline constexpr CubicBasis hermite{{{{2, -2, 1, 1}, {-3, 3, -2, -1}, {0, 0, 1, 0}, {1, 0, 0, 0}}},
                                    4};

}  // namespace basis
}  // namespace patchloom
