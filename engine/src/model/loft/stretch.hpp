// Two ways to give the sections of a panel the same spans.
#pragma once

#include "model/loft/columns.hpp"
#include "model/loft/wall.hpp"

namespace patchloom::lofting {

/// The part of an outline that lies in one panel.
struct Stretch {
    const Outline* outline;
    double from;  ///< Places.
    double to;

    [[nodiscard]] bool is_traced() const { return !outline->stencils.empty(); }

    /// Those of its ends and of the joints between. A seamless one has just each joint, once.
    [[nodiscard]] std::vector<double> joints(bool is_seamless = false) const;

    /// How far along it each place is, from 0 to 1, by one of the outline's measures.
    [[nodiscard]] std::vector<double> fractions(std::span<const double> places,
                                                const Ramp& measure) const;
    [[nodiscard]] double place_at(double fraction, const Ramp& measure) const {
        return measure.inverse(std::lerp(measure(from), measure(to), fraction));
    }
};

/// Cuts each at the others' joints. The shapes are exact, but the surface is only as smooth as the
/// curves' parameters are alike. A row is a stretch.
std::vector<Strip> cut_alike(std::span<const Stretch> stretches, bool by_index);

/// Fits splines through points again, on one set of knots, so that the surface is C² along them.
std::vector<Strip> fit_alike(std::span<const Stretch> stretches, bool is_seamless, bool by_index);
Columns columns_to_fit(std::span<const Stretch> stretches, bool is_seamless, bool by_index);

}  // namespace patchloom::lofting
