#pragma once

#include <optional>
#include <span>
#include <vector>

namespace patchloom::linking {

struct MatrixEntry {
    int row = 0;
    int column = 0;
    double value = 0;
};

/// For a square matrix whose entries are about 1 in size; those in one place add up. Nothing, if it
/// is singular, or so nearly that rounding would decide.
std::optional<std::vector<double>> solve_sparse(std::span<const MatrixEntry> entries,
                                                std::span<const double> right);

}  // namespace patchloom::linking
