// Fritsch and Butland, "A method for constructing local monotone piecewise cubic interpolants",
// 1984, with a whole row as one value.
#include "model/sweep/blend.hpp"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

namespace patchloom::sweeping {
namespace {

double row_product(const BezierCurve& a, const BezierCurve& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        sum += glm::dot(a[i], b[i]);
    }
    return sum;
}

BezierCurve harmonic_mean(BezierCurve a, const BezierCurve& b) {
    const double first = row_product(a, a);
    const double second = row_product(b, b);
    const double agreement = std::max(row_product(a, b), 0.0);
    for (std::size_t i = 0; i < a.size(); ++i) {
        a[i] = agreement > 0 ? (std::sqrt(second) * a[i] + std::sqrt(first) * b[i]) *
                                   (agreement / std::sqrt(first * second)) /
                                   (std::sqrt(first) + std::sqrt(second))
                             : Homogeneous(0);
    }
    return a;
}

}  // namespace

Blend::Blend(std::vector<double> places, std::vector<BezierCurve> rows, double period)
    : places_(std::move(places)), rows_(std::move(rows)), period_(period) {
    if (period > 0 && rows_.size() > 1) {
        places_.push_back(places_[0] + period);
        rows_.push_back(rows_[0]);
    }
    std::vector<BezierCurve> secants(rows_.begin() + 1, rows_.end());
    for (std::size_t k = 0; k < secants.size(); ++k) {
        for (std::size_t i = 0; i < secants[k].size(); ++i) {
            secants[k][i] = (secants[k][i] - rows_[k][i]) / (places_[k + 1] - places_[k]);
        }
    }
    const std::size_t count = secants.size();
    for (std::size_t k = 0; k <= count && count > 0; ++k) {
        slopes_.push_back(period > 0 || (k > 0 && k < count)
                              ? harmonic_mean(secants[(k + count - 1) % count], secants[k % count])
                              : secants[std::min(k, count - 1)]);
    }
}

BezierCurve Blend::at(double place) const {
    if (rows_.size() == 1) {
        return rows_[0];
    }
    place = std::clamp(place < places_[0] ? place + period_ : place, places_[0], places_.back());
    const auto k = static_cast<std::size_t>(
        std::upper_bound(places_.begin() + 1, places_.end() - 1, place) - places_.begin() - 1);
    const double width = places_[k + 1] - places_[k];
    BezierCurve row = rows_[k];
    for (std::size_t i = 0; i < row.size(); ++i) {
        row[i] = hermite_at(row[i], width * slopes_[k][i], rows_[k + 1][i],
                            width * slopes_[k + 1][i], (place - places_[k]) / width);
    }
    return row;
}

}  // namespace patchloom::sweeping
