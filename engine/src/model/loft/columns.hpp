#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace patchloom::lofting {

/// One list of values that serves every outline's marks. Their union would grow with the number of
/// outlines, and the patches with its square; so a mark makes do with a column that is near it.
/// No two marks of one outline have the same nearest column.
class Columns {
public:
    /// Each list rises: from 0 to 1, or if periodic over less than 1. A column is near a mark if
    /// within `slack` (under a half) of the way to the next mark, and within `farthest`.
    Columns(std::span<const std::vector<double>> marks, bool periodic, double slack,
            double farthest = 1);

    /// How marks that have the same nearest column make way for each other.
    enum class Crowding {
        push,  ///< As far as they must.
        skip,  ///< By one column at most. A mark that finds none goes without.
    };

    /// For open lists that are spaced too unlike to share columns: just so many intervals, as dense
    /// as the marks are. There must be no fewer than any list has.
    Columns(std::span<const std::vector<double>> marks, std::size_t count, Crowding crowding);

    /// Of the intervals between columns.
    [[nodiscard]] std::size_t intervals() const { return values_.size() - (periodic_ ? 0 : 1); }

    /// If periodic, any index will do, and values run on round the period.
    [[nodiscard]] double at(std::ptrdiff_t index) const;
    [[nodiscard]] std::ptrdiff_t nearest(double value) const;

    /// For each column, with the first again if periodic: `claimed(mark, turns)` where a mark so
    /// many periods on has taken it, and otherwise `between(its value)`.
    template <class Claimed, class Between>
    std::vector<double> deal(std::span<const double> marks, const Claimed& claimed,
                             const Between& between) const {
        const auto count = static_cast<std::ptrdiff_t>(intervals());
        std::vector<double> dealt(intervals() + 1);
        const std::vector<Claim> claims = claims_of(marks);
        std::ranges::transform(values_among(claims, marks), dealt.begin(), between);
        for (const auto& [mark, index] : claims) {
            const std::ptrdiff_t column = periodic_ ? (index % count + count) % count : index;
            const std::ptrdiff_t turns = (column - index) / count;
            dealt[column] = claimed(mark, static_cast<double>(turns));
            if (periodic_ && column == 0) {
                dealt.back() = claimed(mark, static_cast<double>(turns + 1));
            }
        }
        return dealt;
    }

private:
    struct Claim {
        std::size_t mark;
        std::ptrdiff_t column;
    };

    [[nodiscard]] std::vector<Claim> claims_of(std::span<const double> marks) const;

    /// Those of the columns; or if marks are pushed, of even steps from one claim to the next.
    [[nodiscard]] std::vector<double> values_among(std::span<const Claim> claims,
                                                   std::span<const double> marks) const;

    std::vector<double> values_;
    bool periodic_;
    std::optional<Crowding> crowding_;
};

/// The intervals of the longest of these open lists.
std::size_t most_intervals(std::span<const std::vector<double>> marks);

/// Times that. Sections with evenly spaced points stay under it, however their counts differ.
inline constexpr std::size_t crowded_columns = 4;

}  // namespace patchloom::lofting
