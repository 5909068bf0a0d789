// Farin, "Curves and Surfaces for CAGD", chapters 15 and 22. Each blend is the bicubic one, with
// its own derivatives across the sides.
#include <algorithm>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/network/boolean_sum.hpp"
#include "model/network/sides.hpp"
#include "spline/extent.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace networks {
namespace {

/// One side, running the way that u or v does.
struct Border {
    Curve curve;
    std::optional<Curve> across{};  ///< The given derivative by the other parameter.
    std::string name{};
    std::array<glm::dvec3, 4>
        mend{};  ///< A cubic's Hermite data, added so that it fits the corners.

    [[nodiscard]] CurveSample given_at(double t) const {
        return across ? across->sample(t) : CurveSample();
    }
    [[nodiscard]] glm::dvec3 derivative_at(double t) const {
        return given_at(t).position + hermite_at(mend[0], mend[1], mend[2], mend[3], t);
    }
};

/// Those at v = 0 and 1, and then those at u = 0 and 1.
using Borders = std::array<std::array<Border, 2>, 2>;

Curve with_ends(const Curve& curve, const glm::dvec3& start, const glm::dvec3& end) {
    std::vector<Bezier> spans(curve.spans().begin(), curve.spans().end());
    spans.front().points.front() = start;
    spans.back().points.back() = end;
    return evenly_paced(value_or_fail(
        Curve::create(std::move(spans), {curve.breaks().begin(), curve.breaks().end()})));
}

Borders borders_of(std::span<const NamedCurve> sides, const CoonsOptions& options,
                   const Extent& extent) {
    const std::vector<Turn> way = way_round(sides, meeting_share * extent.size());
    std::vector<Border> round;
    for (const Turn turn : way) {
        const Curve curve = moved_by(sides[turn.side].curve, -extent.centre());
        Border& border = round.emplace_back(Border{turn.is_backward ? curve.reversed() : curve});
        border.name = name_of(sides, turn.side);
        if (!options.inward.empty() && options.inward[turn.side]) {
            const Curve& inward = *options.inward[turn.side];
            border.across = evenly_paced(turn.is_backward ? inward.reversed() : inward);
        }
    }
    if (round.size() == 3) {
        const glm::dvec3 apex = first_point(round[2].curve);
        round.insert(round.begin() + 2, Border{value_or_fail(Curve::create({{{apex, apex}}}))});
    }
    for (std::size_t i = 0; i < 4; ++i) {
        Border& border = round[i];
        border.curve = with_ends(border.curve, first_point(border.curve),
                                 first_point(round[(i + 1) % 4].curve));
        if (border.across && (i == 1 || i == 2)) {
            border.across = border.across->transformed(glm::dmat4(glm::dmat3(-1)));
        }
    }
    for (Border& border : std::span(round).subspan(2)) {
        border.curve = border.curve.reversed();
        border.across = border.across ? std::optional(border.across->reversed()) : std::nullopt;
    }
    return {{{round[0], round[2]}, {round[3], round[1]}}};
}

/// Indexed by v and then u.
using Twists = std::array<std::array<glm::dvec3, 2>, 2>;

Twists twists_of(const Borders& borders, const CoonsOptions& options) {
    if (options.twists) {
        return {{{(*options.twists)[0], (*options.twists)[1]},
                 {(*options.twists)[3], (*options.twists)[2]}}};
    }
    const auto change = [&](int axis, double t) {
        const CurveSample far = borders[axis][1].curve.sample(t);
        const CurveSample near = borders[axis][0].curve.sample(t);
        return CurveSample{far.position - near.position, far.first - near.first};
    };
    const glm::dvec3 skew = change(0, 1).position - change(0, 0).position;
    Twists twists{};
    for (int v = 0; v < 2 && options.blend != CoonsBlend::smooth; ++v) {
        for (int u = 0; u < 2; ++u) {
            const double given = (borders[0][v].across ? 1 : 0) + (borders[1][u].across ? 1 : 0);
            twists[v][u] =
                options.blend == CoonsBlend::bilinear ? skew
                : given > 0
                    ? (borders[0][v].given_at(u).first + borders[1][u].given_at(v).first) / given
                    : change(0, u).first + change(1, v).first - skew;
        }
    }
    return twists;
}

/// A derivative across one side must start and end as the next sides do.
void fit_to_corners(Borders& borders, const Twists& twists, double reach,
                    std::vector<std::string>& warnings) {
    for (int axis = 0; axis < 2; ++axis) {
        for (int side = 0; side < 2; ++side) {
            Border& border = borders[axis][side];
            for (int end = 0; end < 2; ++end) {
                const CurveSample given = border.given_at(end);
                border.mend[2 * end] =
                    borders[1 - axis][end].curve.sample(side).first - given.position;
                border.mend[2 * end + 1] =
                    (axis == 0 ? twists[side][end] : twists[end][side]) - given.first;
            }
            const double miss = std::max(glm::length(border.mend[0]), glm::length(border.mend[2]));
            if (border.across && miss > reach) {
                warnings.push_back(
                    fmt::format("the derivative across curve {} was changed by {:.3g}, to agree "
                                "with the sides at its ends",
                                border.name, miss));
            }
        }
    }
}

Family family_of(const std::array<Border, 2>& pair, CoonsBlend blend) {
    Family family{[&pair, blend](double t) {
                      const std::array ends{pair[0].curve.at(t), pair[1].curve.at(t)};
                      const auto slope = [&](const Border& border) {
                          return lifted(blend == CoonsBlend::bilinear ? ends[1] - ends[0]
                                        : blend == CoonsBlend::smooth ? glm::dvec3(0)
                                                                      : border.derivative_at(t),
                                        1);
                      };
                      return BezierCurve{lifted(ends[0], 1), slope(pair[0]), lifted(ends[1], 1),
                                         slope(pair[1])};
                  },
                  {0, 1},
                  {}};
    for (const Border& border : pair) {
        for (const Curve* curve :
             {&border.curve, border.across ? &*border.across : &border.curve}) {
            family.joints.insert(family.joints.end(), curve->breaks().begin(),
                                 curve->breaks().end());
            family.degree = std::max(family.degree, highest_degree(*curve));
        }
    }
    return family;
}

Result<PatchSet> filled(std::span<const NamedCurve> sides, const CoonsOptions& options) {
    check_side_count(sides.size());
    if ((!options.inward.empty() || options.twists) && options.blend != CoonsBlend::bicubic) {
        fail(ErrorCode::invalid_argument, "derivatives and twists need the bicubic blend");
    }
    if (!options.inward.empty() && options.inward.size() != sides.size()) {
        fail(ErrorCode::invalid_argument, "there are {} derivatives for {} sides",
             options.inward.size(), sides.size());
    }
    Extent extent;
    std::ranges::for_each(sides, [&](const NamedCurve& side) { extent.add(side.curve); });
    Borders borders = borders_of(sides, options, extent);
    const Twists twists = twists_of(borders, options);
    check_points(twists[0], "a twist");
    check_points(twists[1], "a twist");
    std::vector<std::string> warnings;
    fit_to_corners(borders, twists, meeting_share * extent.size(), warnings);
    const std::array flat{lifted(twists[0][0], 1), lifted(twists[0][1], 1), lifted(twists[1][0], 1),
                          lifted(twists[1][1], 1)};
    const SummedSurface surface =
        boolean_sum(family_of(borders[0], options.blend), family_of(borders[1], options.blend),
                    flat, extent.centre(), fit_share * extent.size());
    return {value_or_fail(PatchSet::create(surface.patches, {.distance = 0})), std::move(warnings)};
}

}  // namespace
}  // namespace networks

Result<PatchSet> coons(std::span<const NamedCurve> sides, const CoonsOptions& options) {
    return guarded<PatchSet>([&] { return networks::filled(sides, options); });
}

}  // namespace patchloom
