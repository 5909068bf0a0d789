// The Boolean sum of coons.cpp, written out for one cell. With the sides c(u) and d(v), and the
// corners C, it is Σ βⱼ(v) cⱼ(u) + Σ βᵢ(u) dᵢ(v) − ΣΣ βᵢ(u) βⱼ(v) Cᵢⱼ. The blends β are linear or
// Hermite's. The bicubic blend's derivatives across the sides cancel, and leave only its twists.
#include <algorithm>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/network/sides.hpp"
#include "patch/deformable_builder.hpp"
#include "spline/b_spline.hpp"
#include "spline/extent.hpp"

namespace patchloom {
namespace networks {
namespace {

using StencilCurve = std::vector<Stencil>;

struct TracedSide {
    void reverse() {
        std::ranges::reverse(spans);
        std::ranges::for_each(spans, std::ranges::reverse);
        std::ranges::reverse(breaks);
        std::ranges::for_each(breaks, [](double& t) { t = 1 - t; });
    }

    [[nodiscard]] const Stencil& end(int k) const {
        return k == 0 ? spans.front().front() : spans.back().back();
    }
    [[nodiscard]] Stencil slope(int k) const {
        const std::size_t span = k == 0 ? 0 : spans.size() - 1;
        return derivative_at(spans[span], k) / (breaks[span + 1] - breaks[span]);
    }

    /// It must lie in one span.
    [[nodiscard]] StencilCurve part(double from, double to, std::size_t order) const {
        const auto i = static_cast<std::size_t>(
            std::upper_bound(breaks.begin() + 1, breaks.end() - 1, (from + to) / 2) -
            breaks.begin() - 1);
        const double width = breaks[i + 1] - breaks[i];
        StencilCurve curve = spans[i];
        restrict_to(curve, std::max((from - breaks[i]) / width, 0.0),
                    std::min((to - breaks[i]) / width, 1.0));
        while (curve.size() < order) {
            curve = elevate_degree(curve);
        }
        std::ranges::for_each(curve, keep<Stencil>);
        return curve;
    }

    std::vector<StencilCurve> spans;
    std::vector<double> breaks{0, 1};
};

using SidePair = std::array<TracedSide, 2>;

TracedSide traced_side(const NurbsCurve& given, const Curve& curve,
                       std::span<const Stencil> points) {
    const KnotAxis axis(given.axis, "the curve", 't');
    const Curve paced = evenly_paced(curve);
    TracedSide side{{}, {paced.breaks().begin(), paced.breaks().end()}};
    for (const KnotSpan& span : axis.spans) {
        const std::vector<double> matrix = bezier_extraction(axis.knots, axis.degree, span);
        StencilCurve& net = side.spans.emplace_back(axis.degree + 1);
        for (std::size_t k = 0; k < matrix.size(); ++k) {
            net[k / net.size()] +=
                matrix[k] * points[(span.first_point + k % net.size()) % points.size()];
        }
    }
    return side;
}

/// Those at v = 0 and 1, and then those at u = 0 and 1.
std::array<SidePair, 2> traced_sides(std::span<const NurbsCurve> sides,
                                     DeformableBuilder& builder) {
    std::vector<NamedCurve> curves;
    std::vector<TracedSide> traced;
    Extent extent;
    std::size_t first = 0;
    for (const NurbsCurve& side : sides) {
        const Curve& curve =
            curves.emplace_back(NamedCurve{value_or_fail(nurbs_curve(side))}).curve;
        extent.add(curve);
        traced.push_back(traced_side(side, curve, builder.points(first, side.points.size())));
        first += side.points.size();
    }
    std::vector<TracedSide> round;
    for (const Turn turn : way_round(curves, meeting_share * extent.size())) {
        round.push_back(traced[turn.side]);
        if (turn.is_backward) {
            round.back().reverse();
        }
    }
    if (round.size() == 3) {
        round.insert(round.begin() + 2, TracedSide{{StencilCurve(2, round[2].end(0))}});
    }
    for (std::size_t i = 0; i < 4; ++i) {
        round[i].spans.back().back() = round[(i + 1) % 4].end(0);
    }
    round[2].reverse();
    round[3].reverse();
    return {{{round[0], round[2]}, {round[3], round[1]}}};
}

/// Between two breaks of either of a pair of sides.
struct TracedBand {
    double from;
    double to;
    std::array<StencilCurve, 2> sides;
    std::vector<glm::dvec2> values{};  ///< For each control point, β at either end.
    std::vector<glm::dvec2> slopes{};  ///< Likewise, Hermite's blends for the derivatives.
};

std::vector<TracedBand> traced_bands(const SidePair& pair, CoonsBlend blend) {
    std::vector<double> breaks = pair[0].breaks;
    breaks.insert(breaks.end(), pair[1].breaks.begin(), pair[1].breaks.end());
    std::ranges::sort(breaks);
    breaks.erase(
        std::unique(breaks.begin(), breaks.end(), [](double a, double b) { return b - a < 1e-9; }),
        breaks.end());
    const std::size_t order =
        std::max({pair[0].spans[0].size(), pair[1].spans[0].size(), std::size_t{4}});
    std::vector<TracedBand> bands;
    for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
        const double from = breaks[i];
        const double to = i + 2 < breaks.size() ? breaks[i + 1] : 1;
        TracedBand& band = bands.emplace_back(
            TracedBand{from, to, {pair[0].part(from, to, order), pair[1].part(from, to, order)}});
        BezierCurve hermite{{1, 0, 0, 0}, {1, 1.0 / 3, 0, 0}, {0, 0, 1, -1.0 / 3}, {0, 0, 1, 0}};
        restrict_to(hermite, from, to);
        while (hermite.size() < order) {
            hermite = elevate_degree(hermite);
        }
        for (const Homogeneous& h : hermite) {
            const double straightening = blend == CoonsBlend::bilinear ? h.y + h.w : 0;
            band.values.emplace_back(h.x - straightening, h.z + straightening);
            band.slopes.push_back(blend == CoonsBlend::bicubic ? glm::dvec2(h.y, h.w)
                                                               : glm::dvec2(0));
        }
    }
    return bands;
}

void add_coons_patches(const std::array<SidePair, 2>& sides, CoonsBlend blend,
                       DeformableBuilder& builder) {
    const auto corner = [&](int u, int v) { return sides[0][v].end(u); };
    std::array<Stencil, 4> twists;  // Adini's.
    for (int k = 0; k < 4; ++k) {
        twists[k] = kept(sides[0][1].slope(k % 2) - sides[0][0].slope(k % 2) +
                         sides[1][1].slope(k / 2) - sides[1][0].slope(k / 2) -
                         (corner(1, 1) - corner(1, 0) - corner(0, 1) + corner(0, 0)));
    }
    const std::vector<TracedBand> columns = traced_bands(sides[0], blend);
    const std::vector<TracedBand> rows = traced_bands(sides[1], blend);
    check_model_size(columns.size() * rows.size(), 0);
    for (const TracedBand& row : rows) {
        for (const TracedBand& column : columns) {
            const std::size_t order = column.values.size();
            StencilCurve net(order * row.values.size());
            for (std::size_t at = 0; at < net.size(); ++at) {
                const std::size_t a = at % order;
                const std::size_t b = at / order;
                for (int k = 0; k < 2; ++k) {
                    net[at] += row.values[b][k] * column.sides[k][a] +
                               column.values[a][k] * row.sides[k][b];
                }
                for (int k = 0; k < 4; ++k) {
                    net[at] +=
                        column.slopes[a][k % 2] * row.slopes[b][k / 2] * twists[k] -
                        column.values[a][k % 2] * row.values[b][k / 2] * corner(k % 2, k / 2);
                }
            }
            builder.add_patch(static_cast<std::uint32_t>(order - 1),
                              static_cast<std::uint32_t>(row.values.size() - 1), net,
                              {0, {column.from, row.from}, {column.to, row.to}});
        }
    }
}

}  // namespace
}  // namespace networks

Result<Deformable> deformable_coons(std::span<const NurbsCurve> sides, CoonsBlend blend,
                                    const DeformOptions& options) {
    return guarded<Deformable>([&] {
        networks::check_side_count(sides.size());
        ListedPoints listed;
        for (const NurbsCurve& side : sides) {
            if (weights_differ(side.weights)) {
                fail(ErrorCode::invalid_input,
                     "a Coons patch is not linear in sides that have weights, so it cannot be "
                     "deformable");
            }
            listed.add(side.points);
        }
        DeformableBuilder builder(listed, options);
        networks::add_coons_patches(networks::traced_sides(sides, builder), blend, builder);
        return std::move(builder).join();
    });
}

}  // namespace patchloom
