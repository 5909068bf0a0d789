// A window of a surface as exact Bézier patches.
#include <algorithm>

#include "brep/surface_map.hpp"
#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "patch/nurbs_pieces.hpp"
#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

/// The tensor product of two chains of spans. point(a, b) is the control point for one of each.
template <class Point>
Sheet product_of(const TrimmedCurve& along_u, const TrimmedCurve& along_v, const Point& point) {
    check_model_size(along_u.span_count() * along_v.span_count(), 0);
    const std::vector<Bezier> columns = along_u.bezier_spans();
    const std::vector<Bezier> rows = along_v.bezier_spans();
    const std::vector<double> u = along_u.breaks();
    const std::vector<double> v = along_v.breaks();
    Sheet sheet{{}, {along_u.arc_parameter(), along_v.arc_parameter()}};
    sheet.patches.reserve(columns.size() * rows.size());
    for (std::size_t k = 0; k < columns.size() * rows.size(); ++k) {
        const std::size_t i = k % columns.size();
        const std::size_t j = k / columns.size();
        const Bezier& column = columns[i];
        const Bezier& row = rows[j];
        BezierPatch& patch = sheet.patches.emplace_back(
            BezierPatch{static_cast<std::uint32_t>(column.degree()),
                        static_cast<std::uint32_t>(row.degree()),
                        std::vector<glm::dvec3>(column.points.size() * row.points.size()),
                        {0, {u[i], v[j]}, {u[i + 1], v[j + 1]}}});
        patch.weights.resize(column.weights.empty() && row.weights.empty() ? 0
                                                                           : patch.points.size());
        for (std::size_t n = 0; n < patch.points.size(); ++n) {
            const std::size_t a = n % column.points.size();
            const std::size_t b = n / column.points.size();
            patch.points[n] = point(column.points[a], row.points[b]);
            if (!patch.weights.empty()) {
                patch.weights[n] = (column.weights.empty() ? 1 : column.weights[a]) *
                                   (row.weights.empty() ? 1 : row.weights[b]);
            }
        }
    }
    return sheet;
}

/// The spans of an axis within a range that may run through several laps.
struct Laps {
    Laps(const KnotAxis& axis, double period, double from, double to) : lines{from} {
        constexpr double most_laps = 1000;
        const double start = axis.spans.front().from;
        const double end = axis.spans.back().to;
        const double sliver = 1e-9 * (to - from);
        const double first = period > 0 ? std::floor((from - start + sliver) / period) : 0;
        if (!(to - from < most_laps * (end - start))) {
            fail(ErrorCode::invalid_input, "its trims go round its surface too many times");
        }
        for (int lap = 0; lap == 0 || (period > 0 && start + (first + lap) * period < to); ++lap) {
            const double shift = (first + lap) * period;
            for (KnotSpan span : axis.spans) {
                span.from = std::max(span.from, from - shift);
                span.to = std::min(span.to, to - shift);
                if (span.to - span.from > sliver) {
                    spans.push_back(span);
                    lines.push_back(span.to + shift);
                }
            }
        }
        if (spans.empty()) {
            fail(ErrorCode::invalid_input, "its trims lie outside its surface");
        }
    }

    std::vector<KnotSpan> spans;  ///< In the axis's own range.
    std::vector<double> lines;    ///< Between them, in the laps that were asked for.
};

}  // namespace

Sheet SurfaceMap::sheet(const Window& window) const {
    const auto& [min, max] = window;
    if (extrusion_) {
        return product_of(extrusion_->profile.part(min.x, max.x),
                          TrimmedCurve::line(glm::dvec3(0), extrusion_->direction, min.y, max.y),
                          std::plus());
    }
    if (revolution_) {
        const glm::dvec3& axis = revolution_->axis;
        return product_of(TrimmedCurve::ellipse(glm::dvec3(0), {1, 0, 0}, {0, 1, 0}, min.x, max.x),
                          revolution_->profile.part(min.y, max.y),
                          [&](const glm::dvec3& turn, const glm::dvec3& point) {
                              const glm::dvec3 arm = across(point - revolution_->origin, axis);
                              return point - arm + (turn.x * arm + turn.y * glm::cross(axis, arm));
                          });
    }
    const Laps u(nurbs_->axes[0], period_.x, min.x, max.x);
    const Laps v(nurbs_->axes[1], period_.y, min.y, max.y);
    const std::size_t count = u.spans.size() * v.spans.size();
    check_model_size(count, count * (nurbs_->axes[0].degree + 1) * (nurbs_->axes[1].degree + 1));
    Sheet made;
    extract_patches(nurbs_->surface, nurbs_->axes, u.spans, v.spans, 0,
                    [&](BezierPatch patch) { made.patches.push_back(std::move(patch)); });
    for (std::size_t k = 0; k < count; ++k) {
        const std::size_t i = k % u.spans.size();
        const std::size_t j = k / u.spans.size();
        made.patches[k].domain = {0, {u.lines[i], v.lines[j]}, {u.lines[i + 1], v.lines[j + 1]}};
    }
    return made;
}

}  // namespace patchloom::brep
