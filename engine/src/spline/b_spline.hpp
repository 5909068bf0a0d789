// Piegl and Tiller, "The NURBS Book", chapter 5; Ramshaw, "Blossoms are polar forms", 1989.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "patchloom/spline/nurbs_curve.hpp"
#include "spline/bezier.hpp"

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

void apply_extraction(std::span<const double> matrix, BezierCurve& line);

/// A checked axis, with a periodic one's knots unrolled.
struct KnotAxis {
    /// For messages, `owner` is as "the surface" and `name` its parameter's.
    KnotAxis(const NurbsAxis& axis, std::string_view owner, char name);

    std::size_t degree;
    std::vector<double> knots;
    std::size_t point_count = 0;
    std::vector<KnotSpan> spans;
};

}  // namespace patchloom
