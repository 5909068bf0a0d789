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
