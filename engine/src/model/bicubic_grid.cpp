// With Q = M_bézier⁻¹ M, the Bézier net of the patch S M G Mᵀ Tᵀ is Q G Qᵀ.
#include "patchloom/model/bicubic_grid.hpp"

#include <algorithm>
#include <string_view>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/cell_domain.hpp"
#include "patch/assembly.hpp"
#include "patch/deformable_builder.hpp"
#include "spline/extent.hpp"

namespace patchloom {
namespace {

using Matrix = std::array<std::array<double, 4>, 4>;
using Span = std::array<glm::dvec3, 4>;

Matrix to_bezier(const Matrix& m) {
    Matrix q{};
    for (std::size_t i = 0; i < 4; ++i) {
        q[0][i] = m[3][i];
        q[1][i] = m[3][i] + m[2][i] / 3;
        q[2][i] = m[3][i] + (2 * m[2][i] + m[1][i]) / 3;
        q[3][i] = m[3][i] + m[2][i] + m[1][i] + m[0][i];
    }
    return q;
}

Span times(const Matrix& q, const Span& g) {
    Span product{};
    for (std::size_t i = 0; i < 4; ++i) {
        product[i] = q[i][0] * g[0] + q[i][1] * g[1] + q[i][2] * g[2] + q[i][3] * g[3];
    }
    return product;
}

std::size_t span_count(std::uint32_t points, bool closed, std::uint32_t step,
                       std::string_view name) {
    const std::uint32_t least = closed ? step : 4;
    if (points < least || (points - least) % step != 0) {
        fail(ErrorCode::invalid_input, "the grid has {} {}, but this basis needs {}, {}, {}, ...",
             points, name, least, least + step, least + 2 * step);
    }
    return (points - least) / step + 1;
}

std::vector<glm::dvec3> bezier_net(const ControlGrid& grid, const Matrix& q,
                                   std::size_t first_column, std::size_t first_row) {
    std::array<Span, 4> rows{};
    for (std::size_t j = 0; j < 4; ++j) {
        for (std::size_t i = 0; i < 4; ++i) {
            rows[j][i] = grid.points[(first_row + j) % grid.rows * grid.columns +
                                     (first_column + i) % grid.columns];
        }
        rows[j] = times(q, rows[j]);
    }
    std::vector<glm::dvec3> net(16);
    for (std::size_t i = 0; i < 4; ++i) {
        const Span column = times(q, {rows[0][i], rows[1][i], rows[2][i], rows[3][i]});
        for (std::size_t j = 0; j < 4; ++j) {
            net[4 * j + i] = column[j];
        }
    }
    return net;
}

/// Along u and along v.
std::array<std::size_t, 2> checked_spans(const ControlGrid& grid, const CubicBasis& basis) {
    if (basis.step < 1 || basis.step > 4) {
        fail(ErrorCode::invalid_argument, "a basis's step runs from 1 to 4, not {}", basis.step);
    }
    if (grid.points.size() != std::size_t{grid.columns} * grid.rows) {
        fail(ErrorCode::invalid_input, "a grid of {} by {} cannot have {} points", grid.columns,
             grid.rows, grid.points.size());
    }
    const std::array spans{span_count(grid.columns, grid.closed_u, basis.step, "columns"),
                           span_count(grid.rows, grid.closed_v, basis.step, "rows")};
    check_model_size(spans[0] * spans[1], 16 * spans[0] * spans[1]);
    return spans;
}

TensorAxis grid_axis(std::uint32_t points, std::size_t spans, const CubicBasis& basis) {
    std::vector<double> extraction;
    for (const std::array<double, 4>& row : to_bezier(basis.matrix)) {
        extraction.insert(extraction.end(), row.begin(), row.end());
    }
    TensorAxis axis{3, points};
    for (std::size_t i = 0; i < spans; ++i) {
        const Domain cell = cell_domain(i, 0, spans, 1);
        axis.spans.push_back({i * basis.step, extraction, cell.min.x, cell.max.x});
    }
    return axis;
}

}  // namespace

Result<PatchSet> bicubic_patches(const ControlGrid& grid, const CubicBasis& basis) {
    return guarded<PatchSet>([&] {
        const std::array<std::size_t, 2> spans = checked_spans(grid, basis);
        const Matrix q = to_bezier(basis.matrix);
        const auto make = [&](const PatchSink& sink) {
            for (std::size_t j = 0; j < spans[1]; ++j) {
                for (std::size_t i = 0; i < spans[0]; ++i) {
                    sink({.points = bezier_net(grid, q, i * basis.step, j * basis.step),
                          .domain = cell_domain(i, j, spans[0], spans[1])});
                }
            }
        };
        // Not every basis keeps to the hull of its points.
        Extent hull;
        make([&](const BezierPatch& patch) {
            check_points(patch.points, "the grid");
            std::ranges::for_each(patch.points, [&](const glm::dvec3& point) { hull.add(point); });
        });
        const std::size_t count = spans[0] * spans[1];
        return set_of_stream({count, 16 * count, {hull.min, hull.max}, make}, {});
    });
}

Result<Deformable> deformable_grid(const ControlGrid& grid, const CubicBasis& basis,
                                   const DeformOptions& options) {
    return guarded<Deformable>([&] {
        const auto [spans_u, spans_v] = checked_spans(grid, basis);
        DeformableBuilder builder({grid.points, {}}, options);
        builder.add_tensor_product(0, grid_axis(grid.columns, spans_u, basis),
                                   grid_axis(grid.rows, spans_v, basis), 0);
        return std::move(builder).join();
    });
}

}  // namespace patchloom
