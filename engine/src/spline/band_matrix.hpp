// Gaussian elimination with partial pivoting. Golub and Van Loan, "Matrix Computations", 4.3.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "spline/bezier.hpp"

namespace patchloom {

/// A square matrix whose entries lie near the diagonal. It is solved in linear time.
class BandMatrix {
public:
    /// Entries are at most `reach` from the diagonal; if cyclic, counting round the ends.
    BandMatrix(std::size_t size, std::size_t reach, bool cyclic);

    void add(std::size_t row, std::size_t column, double value) {
        entry(place(row), place(column)) += value;
    }

    /// Call once, when all is added.
    void factor();

    /// Replaces the right-hand side with the solution. It takes points or stencils.
    template <class Point>
    void solve(std::vector<Point>& values) const;

private:
    /// The order 0, n − 1, 1, n − 2, ... makes a cycle's corners part of a band twice as wide.
    [[nodiscard]] std::size_t place(std::size_t i) const {
        return !cyclic_ ? i : 2 * i < size_ ? 2 * i : 2 * (size_ - i) - 1;
    }
    [[nodiscard]] std::size_t slot(std::size_t row, std::size_t column) const {
        return 3 * reach_ * row + reach_ + column;
    }
    double& entry(std::size_t row, std::size_t column) { return entries_[slot(row, column)]; }

    std::size_t size_;
    std::size_t reach_;
    bool cyclic_;
    std::vector<double> entries_;  // Pivoting doubles the band above the diagonal.
    std::vector<std::size_t> pivots_;
};

}  // namespace patchloom
