// Piegl and Tiller, "The NURBS Book", chapter 5; Ramshaw, "Blossoms are polar forms", 1989.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace patchloom {

/// One polynomial piece of a B-spline.
struct KnotSpan {
    double from = 0;
    double to = 0;
    std::size_t first_point = 0;  ///< Of the degree + 1 control points that shape it.
    std::size_t last_knot = 0;    ///< The last that is at or before `from`.
};

/// The pieces that overlap [from, to], cut to it.
std::vector<KnotSpan> knot_spans(std::span<const double> knots, std::size_t degree, double from,
                                 double to);

/// What inserting both ends of the span `degree` times does to its control points: Bézier point i
/// is the sum over j of result[i (degree + 1) + j] times point j.
std::vector<double> bezier_extraction(std::span<const double> knots, std::size_t degree,
                                      const KnotSpan& span);

}  // namespace patchloom
