#include "bench/workload.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "patchloom/model/bicubic_grid.hpp"
#include "patchloom/model/nurbs.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

std::uint32_t rows_for(std::uint32_t patch_count) {
    constexpr std::uint32_t fewest = 3;
    const auto root = std::max(fewest, static_cast<std::uint32_t>(std::sqrt(patch_count)));
    for (std::uint32_t rows = root; rows >= std::max(fewest, root / 2); --rows) {
        if (patch_count % rows == 0) {
            return rows;
        }
    }
    return root;
}

ControlGrid torus_grid(std::uint32_t patch_count) {
    const std::uint32_t rows = rows_for(patch_count);
    ControlGrid grid{.columns = std::max(rows, (patch_count + rows - 1) / rows),
                     .rows = rows,
                     .closed_u = true,
                     .closed_v = true};
    for (std::uint32_t row = 0; row < grid.rows; ++row) {
        for (std::uint32_t column = 0; column < grid.columns; ++column) {
            const double u = 2 * std::numbers::pi * column / grid.columns;
            const double v = 2 * std::numbers::pi * row / grid.rows;
            const double tube = 1 + 0.12 * std::sin(7 * u + 3 * v) + 0.08 * std::cos(2 * u - 5 * v);
            const double radius = 3 + tube * std::cos(v);
            grid.points.emplace_back(radius * std::cos(u), radius * std::sin(u),
                                     tube * std::sin(v));
        }
    }
    return grid;
}

NurbsAxis uniform_loop(std::uint32_t degree, std::uint32_t spans) {
    NurbsAxis axis{degree, std::vector<double>(spans + 1), true};
    std::iota(axis.knots.begin(), axis.knots.end(), 0.0);
    return axis;
}

}  // namespace

PatchSet rippled_torus(std::uint32_t patch_count) {
    return must(bicubic_patches(torus_grid(patch_count), basis::b_spline));
}

PatchSet rippled_torus(std::uint32_t patch_count, std::uint32_t degree, bool rational) {
    const ControlGrid grid = torus_grid(patch_count);
    NurbsSurface surface{uniform_loop(degree, grid.columns), uniform_loop(degree, grid.rows),
                         grid.points};
    for (std::size_t i = 0; rational && i < grid.points.size(); ++i) {
        surface.weights.push_back(1 + 0.3 * std::sin(static_cast<double>(i)));
    }
    return must(nurbs_patches({&surface, 1}));
}

}  // namespace patchloom::demo
