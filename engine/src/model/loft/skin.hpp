// The surface across the sections of a wall.
#pragma once

#include <array>

#include "model/loft/stack.hpp"
#include "model/loft/wall.hpp"

namespace patchloom::lofting {

/// Where a wall's patches lie in the loft's list: in rows, with u along a row.
struct Sheet {
    std::size_t first = 0;
    std::size_t columns = 0;
    std::size_t rows = 0;
    std::size_t rows_per_gap = 1;  ///< Between two sections.
};

/// The walls' patches, then those of the cap at the start, and then of that at the end.
struct Shell {
    std::vector<BezierPatch> patches;
    std::vector<Sheet> sheets;  ///< One for each wall.
    std::array<std::size_t, 2> first_of_cap{};
};

/// The mean distance from each section to the next: one parameter for the whole loft.
std::vector<double> gaps_between(const Wall& wall, const Stack& stack, bool closed);

/// Appends the patches.
Sheet skin(const Wall& wall, const Stack& stack, std::span<const double> gaps,
           const LoftOptions& options, std::vector<BezierPatch>& patches,
           std::vector<std::string>& warnings);

/// The nets of those patches, for a wall that has stencils.
std::vector<std::vector<Stencil>> trace_skin(const Wall& wall, const Stack& stack,
                                             std::span<const double> gaps,
                                             const LoftOptions& options);

/// For every control point, a slope across the sections that carries it past neither neighbour.
std::vector<Strip> monotone_slopes(const Wall& wall, std::span<const double> gaps, bool closed);

}  // namespace patchloom::lofting
