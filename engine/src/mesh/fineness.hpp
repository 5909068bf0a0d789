#pragma once

#include "patchloom/core/limits.hpp"
#include "patchloom/mesh/options.hpp"

namespace patchloom {

/// Of the diagonal: what a vertex may be moved by evaluating and storing it in floats, with the
/// error of a fitted surface.
inline constexpr double float_rounding = limits::min_tolerance / 2;

void check_fineness(const Fineness& asked, double diagonal);

/// Calls draft(fineness), whose result has a triangle_count(). If nothing was asked, it is made
/// smooth on a screen, or as near to that as a budget of triangles allows.
template <class Draft>
auto draft_as_asked(const Fineness& asked, double diagonal, const Draft& draft) {
    constexpr std::uint64_t budget = 4'000'000;
    check_fineness(asked, diagonal);
    if (asked.level > 0 || asked.tolerance + asked.angle > 0) {
        return draft(asked);
    }
    auto smooth = draft(Fineness{.tolerance = diagonal / 5000, .angle = 12});
    if (smooth.triangle_count() > budget) {
        smooth = draft(Fineness{.tolerance = diagonal / 2000});
    }
    return smooth;
}

}  // namespace patchloom
