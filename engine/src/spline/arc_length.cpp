// Adaptive Gauss–Legendre quadrature of the speed, inverted by Newton's method within a bracket.
#include <algorithm>
#include <array>
#include <cmath>

#include <glm/geometric.hpp>

#include "patchloom/spline/measure.hpp"

namespace patchloom {

ArcLength::ArcLength(Curve curve)
    : curve_(std::move(curve)), parameters_{curve_.start()}, lengths_{0} {
    const auto breaks = curve_.breaks();
    for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
        const double whole = integral(breaks[i], breaks[i + 1]);
        tabulate(breaks[i], breaks[i + 1], whole, 1e-12 * whole, 0);
    }
}

double ArcLength::integral(double from, double to) const {
    constexpr std::array<std::pair<double, double>, 3> nodes_and_weights{
        {{0.2386191860831969, 0.4679139345726910},
         {0.6612093864662645, 0.3607615730481386},
         {0.9324695142031521, 0.1713244923791704}}};
    // In the span's own parameter, which is precise however far along the curve it lies.
    const std::size_t index = curve_.locate((from + to) / 2).first;
    const Bezier& span = curve_.spans()[index];
    const double start = curve_.breaks()[index];
    const double width = curve_.breaks()[index + 1] - start;
    const double half = (to - from) / width / 2;
    const double middle = (from - start) / width + half;
    double sum = 0;
    for (const auto& [node, weight] : nodes_and_weights) {
        sum += weight * (glm::length(span.sample(middle - half * node).first) +
                         glm::length(span.sample(middle + half * node).first));
    }
    return half * sum;
}

void ArcLength::tabulate(double from, double to, double whole, double allowed, int depth) {
    constexpr int deepest = 24;
    const double middle = (from + to) / 2;
    const double before = integral(from, middle);
    const double after = integral(middle, to);
    if (depth < deepest && std::abs(before + after - whole) > allowed) {
        tabulate(from, middle, before, allowed, depth + 1);
        tabulate(middle, to, after, allowed, depth + 1);
        return;
    }
    parameters_.insert(parameters_.end(), {middle, to});
    lengths_.insert(lengths_.end(), {total() + before, total() + before + after});
}

double ArcLength::length_to(double t) const {
    t = std::clamp(t, curve_.start(), curve_.end());
    const auto i = static_cast<std::size_t>(std::ranges::upper_bound(parameters_, t) -
                                            parameters_.begin() - 1);
    return lengths_[i] + integral(parameters_[i], t);
}

double ArcLength::parameter_at(double length) const {
    if (!(length > 0 && length < total())) {
        return length > 0 ? curve_.end() : curve_.start();
    }
    const auto i =
        static_cast<std::size_t>(std::ranges::upper_bound(lengths_, length) - lengths_.begin() - 1);
    double low = parameters_[i];
    double high = parameters_[i + 1];
    double t = std::lerp(low, high, (length - lengths_[i]) / (lengths_[i + 1] - lengths_[i]));
    for (int step = 0; step < 64; ++step) {
        const double excess = lengths_[i] + integral(parameters_[i], t) - length;
        if (std::abs(excess) <= 1e-15 * total()) {
            break;
        }
        (excess > 0 ? high : low) = t;
        t -= excess / glm::length(curve_.sample(t).first);
        t = t > low && t < high ? t : (low + high) / 2;
    }
    return t;
}

}  // namespace patchloom
