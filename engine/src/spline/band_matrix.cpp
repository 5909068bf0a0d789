#include "spline/band_matrix.hpp"

#include <algorithm>
#include <cmath>

#include "spline/stencil.hpp"

namespace patchloom {

BandMatrix::BandMatrix(std::size_t size, std::size_t reach, bool cyclic)
    : size_(size),
      reach_(cyclic ? 2 * reach : reach),
      cyclic_(cyclic),
      entries_(size * (3 * reach_ + 1)),
      pivots_(size) {}

void BandMatrix::factor() {
    for (std::size_t k = 0; k < size_; ++k) {
        const std::size_t rows = std::min(size_, k + reach_ + 1);
        const std::size_t columns = std::min(size_, k + 2 * reach_ + 1);
        std::size_t& pivot = pivots_[k] = k;
        for (std::size_t i = k + 1; i < rows; ++i) {
            pivot = std::abs(entry(i, k)) > std::abs(entry(pivot, k)) ? i : pivot;
        }
        for (std::size_t j = k; j < columns && pivot != k; ++j) {
            std::swap(entry(k, j), entry(pivot, j));
        }
        for (std::size_t i = k + 1; i < rows; ++i) {
            const double multiple = entry(i, k) /= entry(k, k);
            for (std::size_t j = k + 1; j < columns; ++j) {
                entry(i, j) -= multiple * entry(k, j);
            }
        }
    }
}

template <class Point>
void BandMatrix::solve(std::vector<Point>& values) const {
    std::vector<Point> x(size_);
    for (std::size_t i = 0; i < size_; ++i) {
        x[place(i)] = values[i];
    }
    for (std::size_t k = 0; k < size_; ++k) {
        std::swap(x[k], x[pivots_[k]]);
        keep(x[k]);
        for (std::size_t i = k + 1; i < std::min(size_, k + reach_ + 1); ++i) {
            x[i] -= entries_[slot(i, k)] * x[k];
        }
    }
    for (std::size_t k = size_; k-- > 0;) {
        for (std::size_t j = k + 1; j < std::min(size_, k + 2 * reach_ + 1); ++j) {
            x[k] -= entries_[slot(k, j)] * x[j];
        }
        x[k] *= 1 / entries_[slot(k, k)];
        keep(x[k]);
    }
    for (std::size_t i = 0; i < size_; ++i) {
        values[i] = x[place(i)];
    }
}

template void BandMatrix::solve(BezierCurve& values) const;
template void BandMatrix::solve(std::vector<glm::dvec3>& values) const;
template void BandMatrix::solve(std::vector<Stencil>& values) const;

}  // namespace patchloom
