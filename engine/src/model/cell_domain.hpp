#pragma once

#include <cstddef>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// One cell of the unit square cut into columns × rows.
inline Domain cell_domain(std::size_t column, std::size_t row, std::size_t columns,
                          std::size_t rows) {
    const glm::dvec2 cell(column, row);
    const glm::dvec2 cells(columns, rows);
    return {.min = cell / cells, .max = (cell + 1.0) / cells};
}

}  // namespace patchloom
