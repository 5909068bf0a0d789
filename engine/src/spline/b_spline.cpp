#include "spline/b_spline.hpp"

#include <algorithm>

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

}  // namespace patchloom
