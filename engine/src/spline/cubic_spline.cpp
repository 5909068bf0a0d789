#include "spline/cubic_spline.hpp"

namespace patchloom {

CubicSpline::CubicSpline(std::vector<double> widths, bool periodic)
    : widths_(std::move(widths)),
      periodic_(periodic),
      matrix_(widths_.size() + (periodic ? 0 : 1), 1, periodic) {
    const std::size_t count = widths_.size() + (periodic ? 0 : 1);
    for (std::size_t i = 0; i < count; ++i) {
        matrix_.add(i, i, is_end(i) ? 1 : 2);
        if (!is_end(i)) {
            const std::size_t before = (i + count - 1) % count;
            const double share = widths_[i] / (widths_[before] + widths_[i]);
            matrix_.add(i, before, share);
            matrix_.add(i, (i + 1) % count, 1 - share);
        }
    }
    matrix_.factor();
}

template <class Point>
std::vector<Point> CubicSpline::solve(std::span<const Point> values,
                                      const EndSlopesOf<Point>& ends) const {
    const std::size_t count = values.size();
    const auto secant = [&](std::size_t i) {
        return (values[i + 1 < count ? i + 1 : 0] - values[i]) / widths_[i];
    };
    std::vector<Point> result(count);
    for (std::size_t i = 0; i < count; ++i) {
        if (!is_end(i)) {
            const std::size_t before = i > 0 ? i - 1 : count - 1;
            const double share = widths_[i] / (widths_[before] + widths_[i]);
            result[i] = 3.0 * (share * secant(before) + (1 - share) * secant(i));
        }
    }
    if (!periodic_ && count == 2) {
        result = {ends.start.value_or(2.0 * secant(0) - ends.end.value_or(secant(0))),
                  ends.end.value_or(2.0 * secant(0) - ends.start.value_or(secant(0)))};
    } else if (!periodic_) {
        const auto parabola = [&](std::size_t outer, std::size_t inner) {
            return secant(outer) + widths_[outer] / (widths_[outer] + widths_[inner]) *
                                       (secant(outer) - secant(inner));
        };
        result.front() = ends.start.value_or(parabola(0, 1));
        result.back() = ends.end.value_or(parabola(count - 2, count - 3));
    }
    matrix_.solve(result);
    return result;
}

std::vector<Homogeneous> CubicSpline::slopes(std::span<const Homogeneous> values,
                                             const EndSlopes& ends) const {
    return solve(values, ends);
}

std::vector<Stencil> CubicSpline::slopes(std::span<const Stencil> values) const {
    const Recurrence run(values.front().builder());
    return solve(values, {});
}

}  // namespace patchloom
