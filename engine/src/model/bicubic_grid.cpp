// With Q = M_bézier⁻¹ M, the Bézier net of the patch S M G Mᵀ Tᵀ is Q G Qᵀ.
#include "patchloom/model/bicubic_grid.hpp"

#include <string_view>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/cell_domain.hpp"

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

}  // namespace

Result<PatchSet> bicubic_patches(const ControlGrid& grid, const CubicBasis& basis) {
    return guarded<PatchSet>([&] {
        if (basis.step < 1 || basis.step > 4) {
            fail(ErrorCode::invalid_argument, "a basis's step runs from 1 to 4, not {}",
                 basis.step);
        }
        if (grid.points.size() != std::size_t{grid.columns} * grid.rows) {
            fail(ErrorCode::invalid_input, "a grid of {} by {} cannot have {} points", grid.columns,
                 grid.rows, grid.points.size());
        }
        const std::size_t spans_u = span_count(grid.columns, grid.closed_u, basis.step, "columns");
        const std::size_t spans_v = span_count(grid.rows, grid.closed_v, basis.step, "rows");
        check_model_size(spans_u * spans_v, 16 * spans_u * spans_v);

        const Matrix q = to_bezier(basis.matrix);
        std::vector<BezierPatch> patches;
        patches.reserve(spans_u * spans_v);
        for (std::size_t j = 0; j < spans_v; ++j) {
            for (std::size_t i = 0; i < spans_u; ++i) {
                patches.push_back({.points = bezier_net(grid, q, i * basis.step, j * basis.step),
                                   .domain = cell_domain(i, j, spans_u, spans_v)});
            }
        }
        return PatchSet::create(patches);
    });
}

}  // namespace patchloom
