#include "model/loft/columns.hpp"

#include "model/loft/ramp.hpp"

namespace patchloom::lofting {

Columns::Columns(std::span<const std::vector<double>> marks, bool periodic, double slack,
                 double farthest)
    : periodic_(periodic) {
    std::vector<std::span<const double>> densest_first(marks.begin(), marks.end());
    std::ranges::stable_sort(densest_first, std::greater(), &std::span<const double>::size);
    for (const std::span<const double> list : densest_first) {
        const double round_the_end = periodic && !list.empty() ? list.front() + 1 - list.back() : 1;
        std::vector<double> added;
        for (std::size_t i = 0; i < list.size(); ++i) {
            const double gap =
                std::min(i > 0 ? list[i] - list[i - 1] : round_the_end,
                         i + 1 < list.size() ? list[i + 1] - list[i] : round_the_end);
            if (values_.empty() ||
                std::abs(at(nearest(list[i])) - list[i]) > std::min(slack * gap, farthest)) {
                added.push_back(periodic ? list[i] - std::floor(list[i]) : list[i]);
            }
        }
        std::ranges::sort(added);
        const auto joint = values_.insert(values_.end(), added.begin(), added.end());
        std::inplace_merge(values_.begin(), joint, values_.end());
    }
    if (values_.empty()) {
        values_.push_back(0);
    }
}

Columns::Columns(std::span<const std::vector<double>> marks, std::size_t count, Crowding crowding)
    : periodic_(false), crowding_(crowding) {
    std::vector<double> all;
    for (const std::vector<double>& list : marks) {
        all.insert(all.end(), list.begin() + 1, list.end() - 1);
    }
    std::ranges::sort(all);
    all.insert(all.begin(), 0);
    all.push_back(1);
    // Partly even, since marks that are shared would give columns with no room between them.
    constexpr double evenness = 0.2;
    for (std::size_t i = 0; i <= count; ++i) {
        values_.push_back(std::lerp(all[i * (all.size() - 1) / count],
                                    static_cast<double>(i) / static_cast<double>(count), evenness));
    }
}

std::vector<Columns::Claim> Columns::claims_of(std::span<const double> marks) const {
    const auto last = static_cast<std::ptrdiff_t>(intervals());
    std::vector<Claim> claims;
    for (std::size_t mark = 0; mark < marks.size(); ++mark) {
        std::ptrdiff_t column = nearest(marks[mark]);
        const auto left = static_cast<std::ptrdiff_t>(marks.size() - 1 - mark);
        if (crowding_ == Crowding::push && mark > 0) {
            column = std::min(std::max(column, claims.back().column + 1), last - left);
        } else if (crowding_ && mark > 0 && left > 0) {
            Claim& before = claims.back();
            column = std::min(column, last - 1);
            if (column <= before.column && at(before.column) > marks[mark] && claims.size() > 1 &&
                claims.end()[-2].column + 1 < before.column &&
                marks[before.mark] > at(before.column - 1)) {
                --before.column;
            }
            column = std::max(column, before.column + 1);
            if (column == last || at(column - 1) > marks[mark] ||
                marks[mark] <= marks[before.mark]) {
                continue;
            }
        }
        claims.push_back({mark, column});
    }
    return claims;
}

std::vector<double> Columns::values_among(std::span<const Claim> claims,
                                          std::span<const double> marks) const {
    std::vector<double> values(intervals() + 1);
    for (std::ptrdiff_t column = 0; column < std::ssize(values); ++column) {
        values[column] = at(column);
    }
    for (std::size_t i = 1; i < claims.size() && crowding_ == Crowding::push; ++i) {
        const Claim& from = claims[i - 1];
        const Claim& to = claims[i];
        for (std::ptrdiff_t column = from.column + 1; column < to.column; ++column) {
            values[column] =
                std::lerp(marks[from.mark], marks[to.mark],
                          (at(column) - at(from.column)) / (at(to.column) - at(from.column)));
        }
    }
    return values;
}

std::size_t most_intervals(std::span<const std::vector<double>> marks) {
    return std::ranges::max_element(marks, {}, &std::vector<double>::size)->size() - 1;
}

double Columns::at(std::ptrdiff_t index) const {
    if (index >= 0 && index < std::ssize(values_)) {
        return values_[index];
    }
    const std::size_t column = wrapped(index, values_.size());
    const std::ptrdiff_t turns =
        (index - static_cast<std::ptrdiff_t>(column)) / std::ssize(values_);
    return values_[column] + static_cast<double>(turns);
}

std::ptrdiff_t Columns::nearest(double value) const {
    const double turns = periodic_ ? std::floor(value) : 0;
    std::ptrdiff_t above = std::ranges::lower_bound(values_, value - turns) - values_.begin();
    above = periodic_ ? above + static_cast<std::ptrdiff_t>(turns) * std::ssize(values_)
                      : std::clamp<std::ptrdiff_t>(above, 1, std::ssize(values_) - 1);
    return at(above) - value < value - at(above - 1) ? above : above - 1;
}

}  // namespace patchloom::lofting
