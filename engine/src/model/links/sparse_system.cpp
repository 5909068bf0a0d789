#include "model/links/sparse_system.hpp"

#include <cmath>

#include <Eigen/SparseLU>

namespace patchloom::linking {

std::optional<std::vector<double>> solve_sparse(std::span<const MatrixEntry> entries,
                                                std::span<const double> right) {
    constexpr double most_growth = 1e10;
    const auto size = static_cast<Eigen::Index>(right.size());
    std::vector<Eigen::Triplet<double>> triplets;
    triplets.reserve(entries.size());
    for (const MatrixEntry& entry : entries) {
        triplets.emplace_back(entry.row, entry.column, entry.value);
    }
    Eigen::SparseMatrix<double> matrix(size, size);
    matrix.setFromTriplets(triplets.begin(), triplets.end());
    const Eigen::SparseLU<Eigen::SparseMatrix<double>> factors(matrix);
    if (factors.info() != Eigen::Success) {
        return std::nullopt;
    }
    // A singular system may still be consistent, so a right-hand side with no pattern tries it.
    Eigen::VectorXd side(size);
    for (Eigen::Index i = 0; i < size; ++i) {
        side[i] = 1.5 + std::sin(static_cast<double>(i) * static_cast<double>(i));
    }
    if (!(Eigen::VectorXd(factors.solve(side)).norm() < most_growth * side.norm())) {
        return std::nullopt;
    }
    std::copy(right.begin(), right.end(), side.data());
    const Eigen::VectorXd solution = factors.solve(side);
    return std::vector(solution.data(), solution.data() + size);
}

}  // namespace patchloom::linking
