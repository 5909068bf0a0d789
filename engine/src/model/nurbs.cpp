#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/nurbs_pieces.hpp"
#include "patch/rational_net.hpp"
#include "spline/b_spline.hpp"

namespace patchloom {
namespace {

BezierPatch window_of(const NurbsSurface& surface, const KnotAxis& u, const KnotAxis& v,
                      std::size_t first_column, std::size_t first_row) {
    BezierPatch window{surface.u.degree, surface.v.degree};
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

Domain NurbsPieces::add(const NurbsSurface& surface) {
    const KnotAxis u(surface.u, "the surface", 'u');
    const KnotAxis v(surface.v, "the surface", 'v');
    if (surface.points.size() != u.point_count * v.point_count) {
        fail(ErrorCode::invalid_input,
             "the degrees and knots need {} by {} control points, but there are {}", u.point_count,
             v.point_count, surface.points.size());
    }
    check_weights(surface.weights, surface.points.size(), "the surface");
    const std::uint64_t count = std::uint64_t{u.spans.size()} * v.spans.size();
    point_count_ += count * (u.degree + 1) * (v.degree + 1);
    check_model_size(patches_.size() + count, point_count_);

    std::vector<std::vector<double>> along_u;
    along_u.reserve(u.spans.size());
    for (const KnotSpan& span : u.spans) {
        along_u.push_back(bezier_extraction(u.knots, u.degree, span));
    }
    for (const KnotSpan& row : v.spans) {
        const std::vector<double> along_v = bezier_extraction(v.knots, v.degree, row);
        for (std::size_t i = 0; i < u.spans.size(); ++i) {
            const KnotSpan& column = u.spans[i];
            RationalNet net(window_of(surface, u, v, column.first_point, row.first_point));
            net.change_rows([&](BezierCurve& line) { apply_extraction(along_u[i], line); });
            net.change_columns([&](BezierCurve& line) { apply_extraction(along_v, line); });
            patches_.push_back(
                net.to_patch({face_count_, {column.from, row.from}, {column.to, row.to}}));
        }
    }
    return {face_count_++,
            {u.spans.front().from, v.spans.front().from},
            {u.spans.back().to, v.spans.back().to}};
}

Result<PatchSet> nurbs_patches(std::span<const NurbsSurface> surfaces, const JoinOptions& options) {
    return guarded<PatchSet>([&] {
        NurbsPieces pieces;
        for (std::size_t i = 0; i < surfaces.size(); ++i) {
            try {
                pieces.add(surfaces[i]);
            } catch (const Failure& failure) {
                fail(failure.error.code, "surface {}: {}", i + 1, failure.error.message);
            }
        }
        return PatchSet::create(pieces.patches(), options);
    });
}

}  // namespace patchloom
