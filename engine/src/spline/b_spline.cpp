#include "spline/b_spline.hpp"

#include <algorithm>
#include <cmath>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {

std::vector<KnotSpan> knot_spans(std::span<const double> knots, std::size_t degree, double from,
                                 double to) {
    // Knots that differ only by rounding are one repeated knot.
    const double negligible = 1e-12 * (to - from);
    std::vector<KnotSpan> spans;
    for (std::size_t k = degree; k + degree + 1 < knots.size(); ++k) {
        const KnotSpan span{std::max(knots[k], from), std::min(knots[k + 1], to), k - degree, k};
        if (span.to - span.from > negligible) {
            spans.push_back(span);
        }
    }
    return spans;
}

std::vector<double> bezier_extraction(std::span<const double> knots, std::size_t degree,
                                      const KnotSpan& span) {
    const std::size_t order = degree + 1;
    std::vector<double> matrix(order * order);
    for (std::size_t i = 0; i < order; ++i) {
        // The Cox–de Boor recurrence, with `to` as i of its arguments and `from` as the rest.
        const std::span row(&matrix[i * order], order);
        row[0] = 1;
        for (std::size_t step = 1; step < order; ++step) {
            const double t = step <= i ? span.to : span.from;
            double carried = 0;
            for (std::size_t j = 0; j < step; ++j) {
                const double low = knots[span.last_knot + 1 + j - step];
                const double high = knots[span.last_knot + 1 + j];
                const double share = row[j];
                row[j] = carried + share * ((high - t) / (high - low));
                carried = share * ((t - low) / (high - low));
            }
            row[step] = carried;
        }
    }
    return matrix;
}

void apply_extraction(std::span<const double> matrix, BezierCurve& line) {
    std::array<Homogeneous, limits::max_degree + 1> points;
    std::ranges::copy(line, points.begin());
    for (std::size_t i = 0; i < line.size(); ++i) {
        line[i] = Homogeneous(0);
        for (std::size_t j = 0; j < line.size(); ++j) {
            line[i] += matrix[i * line.size() + j] * points[j];
        }
    }
}

KnotAxis::KnotAxis(const NurbsAxis& axis, std::string_view owner, char name)
    : degree(axis.degree), knots(axis.knots) {
    check_degree(axis.degree, fmt::format("{}, in {},", owner, name));
    const std::size_t extra = axis.periodic ? 1 : degree + 1;
    const std::size_t least = extra + (axis.periodic ? 2 : degree + 1);
    if (knots.size() < least) {
        fail(ErrorCode::invalid_input, "degree {} needs at least {} knots in {}, not {}", degree,
             least, name, knots.size());
    }
    const auto finite = [](double knot) { return std::isfinite(knot); };
    if (!std::all_of(knots.begin(), knots.end(), finite) ||
        !std::is_sorted(knots.begin(), knots.end())) {
        fail(ErrorCode::invalid_input, "the knots in {} must be finite and never fall", name);
    }
    point_count = knots.size() - extra;
    const double period = knots.back() - knots.front();
    for (std::size_t i = 0; axis.periodic && i < degree; ++i) {
        knots.insert(knots.begin(), knots[point_count - 1] - period);
        knots.push_back(knots[knots.size() - point_count] + period);
    }
    const glm::dvec2 defined(knots[degree], knots[knots.size() - degree - 1]);
    const glm::dvec2 range = axis.range.value_or(defined);
    const double slack = 1e-5 * (defined.y - defined.x);  // Files round the two differently.
    if (range.x >= defined.x - slack && range.y <= defined.y + slack && range.x < range.y) {
        spans = knot_spans(knots, degree, range.x, range.y);
    }
    if (spans.empty()) {
        fail(ErrorCode::invalid_input,
             "the range of {}, {} to {}, is empty or outside the knots' {} to {}", name, range.x,
             range.y, defined.x, defined.y);
    }
}

}  // namespace patchloom
