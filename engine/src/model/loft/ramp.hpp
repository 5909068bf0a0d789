#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace patchloom::lofting {

/// A piecewise linear function that never falls. A periodic one repeats beyond its ends, a step
/// higher each time; any other stays level there.
struct Ramp {
    std::vector<double> xs{0, 1};
    std::vector<double> ys{0, 1};
    bool periodic = false;

    double operator()(double x) const { return look_up(xs, ys, x); }
    [[nodiscard]] double inverse(double y) const { return look_up(ys, xs, y); }

private:
    [[nodiscard]] double look_up(const std::vector<double>& from, const std::vector<double>& to,
                                 double x) const {
        const double period = from.back() - from.front();
        const double turns = periodic ? std::floor((x - from.front()) / period) : 0;
        x -= turns * period;
        const auto i = static_cast<std::size_t>(
            std::upper_bound(from.begin() + 1, from.end() - 1, x) - from.begin());
        const double width = from[i] - from[i - 1];
        const double share = width > 0 ? std::clamp((x - from[i - 1]) / width, 0.0, 1.0) : 0;
        return to[i - 1] + share * (to[i] - to[i - 1]) + turns * (to.back() - to.front());
    }
};

/// The remainder, never negative.
inline std::size_t wrapped(std::ptrdiff_t index, std::size_t count) {
    const auto size = static_cast<std::ptrdiff_t>(count);
    return static_cast<std::size_t>(index >= 0 && index < size ? index
                                                               : (index % size + size) % size);
}

}  // namespace patchloom::lofting
