// The surface across the sections of a wall.
#pragma once

#include "model/loft/stack.hpp"
#include "model/loft/wall.hpp"

namespace patchloom::lofting {

/// Patches in rows, with u along a row.
struct Sheet {
    std::vector<BezierPatch> patches;
    std::size_t columns = 0;
    std::size_t rows_per_gap = 1;  ///< Between two sections.

    [[nodiscard]] std::size_t rows() const { return patches.size() / columns; }
};

/// The mean distance from each section to the next: one parameter for the whole loft.
std::vector<double> gaps_between(const Wall& wall, const Stack& stack, bool closed);

Sheet skin(const Wall& wall, const Stack& stack, std::span<const double> gaps,
           const LoftOptions& options, std::vector<std::string>& warnings);

/// For every control point, a slope across the sections that carries it past neither neighbour.
std::vector<Strip> monotone_slopes(const Wall& wall, std::span<const double> gaps, bool closed);

}  // namespace patchloom::lofting
