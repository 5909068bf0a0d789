#include "patch/nurbs_pieces.hpp"

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "patch/rational_net.hpp"

namespace patchloom {
namespace {

BezierPatch window_of(const NurbsSurface& surface, const KnotAxis& u, const KnotAxis& v,
                      std::size_t first_column, std::size_t first_row) {
    BezierPatch window{surface.u.degree, surface.v.degree};
    window.points.reserve((u.degree + 1) * (v.degree + 1));
    window.weights.reserve(surface.weights.empty() ? 0 : window.points.capacity());
    for (std::size_t j = first_row; j <= first_row + v.degree; ++j) {
        for (std::size_t i = first_column; i <= first_column + u.degree; ++i) {
            const std::size_t index = j % v.point_count * u.point_count + i % u.point_count;
            window.points.push_back(surface.points[index]);
            if (!surface.weights.empty()) {
                window.weights.push_back(surface.weights[index]);
            }
        }
    }
    return window;
}

}  // namespace

std::array<KnotAxis, 2> checked_axes(const NurbsSurface& surface) {
    std::array axes{KnotAxis(surface.u, "the surface", 'u'),
                    KnotAxis(surface.v, "the surface", 'v')};
    if (surface.points.size() != axes[0].point_count * axes[1].point_count) {
        fail(ErrorCode::invalid_input,
             "the degrees and knots need {} by {} control points, but there are {}",
             axes[0].point_count, axes[1].point_count, surface.points.size());
    }
    check_weights(surface.weights, surface.points.size(), "the surface");
    return axes;
}

void extract_patches(const NurbsSurface& surface, const std::array<KnotAxis, 2>& axes,
                     std::span<const KnotSpan> columns, std::span<const KnotSpan> rows,
                     std::uint32_t face, const std::function<void(BezierPatch)>& take) {
    const auto& [u, v] = axes;
    std::vector<std::vector<double>> along_u;
    along_u.reserve(columns.size());
    for (const KnotSpan& span : columns) {
        along_u.push_back(bezier_extraction(u.knots, u.degree, span));
    }
    for (const KnotSpan& row : rows) {
        const std::vector<double> along_v = bezier_extraction(v.knots, v.degree, row);
        for (std::size_t i = 0; i < columns.size(); ++i) {
            const KnotSpan& column = columns[i];
            RationalNet net(window_of(surface, u, v, column.first_point, row.first_point));
            net.change_rows([&](BezierCurve& line) { apply_extraction(along_u[i], line); });
            net.change_columns([&](BezierCurve& line) { apply_extraction(along_v, line); });
            take(net.to_patch({face, {column.from, row.from}, {column.to, row.to}}));
        }
    }
}

Domain NurbsPieces::add(const NurbsSurface& surface) {
    const std::array<KnotAxis, 2> axes = checked_axes(surface);
    const auto& [u, v] = axes;
    const std::uint64_t count = std::uint64_t{u.spans.size()} * v.spans.size();
    point_count_ += count * (u.degree + 1) * (v.degree + 1);
    check_model_size(patches_.size() + count, point_count_);
    extract_patches(surface, axes, u.spans, v.spans, face_count_,
                    [&](BezierPatch patch) { patches_.push_back(std::move(patch)); });
    return {face_count_++,
            {u.spans.front().from, v.spans.front().from},
            {u.spans.back().to, v.spans.back().to}};
}

}  // namespace patchloom
