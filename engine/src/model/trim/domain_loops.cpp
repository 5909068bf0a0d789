// Work is in the unit square. A place on its rim is counted in sides, anticlockwise from (0,0).
// What of the rim bounds the face is kept as the places where that starts or stops being so.
#include "model/trim/domain_loops.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include <glm/common.hpp>

#include "brep/end_pairs.hpp"
#include "core/failure.hpp"
#include "spline/b_spline.hpp"
#include "spline/extent.hpp"
#include "spline/proximity.hpp"
#include "spline/vectors.hpp"

namespace patchloom::trimming {
namespace {

using brep::pair_ends;
using brep::unpaired;

constexpr double on_rim = 1e-5;
constexpr double widest_gap = 1e-2;

glm::dvec3 rim_point(double place) {
    constexpr std::array<glm::dvec3, 5> corners{
        {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}}};
    const auto side = static_cast<std::size_t>(std::min(place, 3.0));
    return glm::mix(corners[side], corners[side + 1], place - static_cast<double>(side));
}

/// A bit for each side that it lies on.
unsigned sides_at(const glm::dvec3& p) {
    return (p.y < on_rim ? 1U : 0U) | (p.x > 1 - on_rim ? 2U : 0U) | (p.y > 1 - on_rim ? 4U : 0U) |
           (p.x < on_rim ? 8U : 0U);
}

double rim_place(const glm::dvec3& point, int side) {
    const double along = std::clamp(side < 2 ? point[side % 2] : 1 - point[side % 2], 0.0, 1.0);
    return side + (along < on_rim ? 0 : along > 1 - on_rim ? 1 : along);
}

struct Rim {
    Rim(const brep::SurfaceMap& surface, double reach) {
        const auto at = [&](double place) {
            return surface
                .at(glm::mix(surface.domain().min, surface.domain().max,
                             glm::dvec2(rim_point(place))))
                .position;
        };
        for (int side = 0; side < 4; ++side) {
            bool is_seam = true;
            bool is_pole = true;
            bool is_wide = false;
            for (const double t : {0.0, 0.23, 0.5, 0.81, 1.0}) {
                is_seam &= glm::distance(at(side + t), at((side + 2) % 4 + 1 - t)) <= reach;
                is_pole &= glm::distance(at(side + t), at(side)) <= reach;
                is_wide |= glm::distance(at(side + t), at((side + 1) % 4 + 0.5)) > reach;
            }
            seams |= is_seam && is_wide ? 1U << side : 0;
            poles |= is_pole ? 1U << side : 0;
        }
    }

    unsigned seams = 0;
    unsigned poles = 0;
};

std::vector<Curve> cut_at(const Curve& curve, const std::vector<double>& cuts) {
    std::vector<Curve> parts;
    for (std::size_t i = 0; i <= cuts.size(); ++i) {
        parts.push_back(part_between(curve, i > 0 ? cuts[i - 1] : curve.start(),
                                     i < cuts.size() ? cuts[i] : curve.end()));
    }
    return parts;
}

std::vector<Curve> cut_at_corners(const Curve& curve) {
    std::vector<Curve> parts;
    for (const TrimmedCurve& piece : split_at_corners(TrimmedCurve(curve))) {
        parts.push_back(part_between(curve, piece.start(), piece.end()));
    }
    return parts;
}

/// Cut where it passes a whole number, with each part moved to between 0 and 1.
std::vector<Curve> wrapped_along(const Curve& curve, int axis) {
    constexpr double most_laps = 1000;
    Extent extent;
    extent.add(curve);
    if (extent.max[axis] - extent.min[axis] > most_laps) {
        fail(ErrorCode::invalid_input, "a trim lies far outside the surface");
    }
    std::vector<double> cuts;
    std::vector<double> laps;
    double last = curve.start();
    for (std::size_t i = 0; i < curve.spans().size(); ++i) {
        const int steps = 16 * (1 + static_cast<int>(std::abs(curve.spans()[i].at(1)[axis] -
                                                              curve.spans()[i].at(0)[axis])));
        for (int step = 0; step <= steps; ++step) {
            const double t = std::lerp(curve.breaks()[i], curve.breaks()[i + 1],
                                       static_cast<double>(step) / steps);
            const double x = curve.at(t)[axis];
            if (std::abs(x - std::round(x)) < on_rim) {
                continue;
            }
            if (!laps.empty() && std::floor(x) != laps.back()) {
                double high = t;
                for (int halving = 0; halving < 50; ++halving) {
                    (std::floor(curve.at((last + high) / 2)[axis]) == laps.back() ? last : high) =
                        (last + high) / 2;
                }
                cuts.push_back(high);
            }
            laps.resize(cuts.size() + 1, std::floor(x));
            last = t;
        }
    }
    // One that runs along a seam goes to the nearer of the two sides.
    const double level = std::round(first_point(curve)[axis]);
    laps.resize(cuts.size() + 1, level - std::clamp(level, 0.0, 1.0));
    std::vector<Curve> parts = cut_at(curve, cuts);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        parts[i] = moved_by(parts[i], -laps[i] * glm::dmat3(1)[axis]);
    }
    return parts;
}

template <class Cut>
std::vector<Curve> each_cut(const std::vector<Curve>& curves, const Cut& cut) {
    std::vector<Curve> parts;
    for (const Curve& curve : curves) {
        std::ranges::move(cut(curve), std::back_inserter(parts));
    }
    return parts;
}

/// Joins along the rim the ends that have no partner.
std::vector<double> closing_stretches(std::span<const Curve> curves, const Rim& rim) {
    std::vector<glm::dvec3> ends;
    for (const Curve& curve : curves) {
        ends.insert(ends.end(), {first_point(curve), last_point(curve)});
    }
    const std::vector<std::uint32_t> partners =
        pair_ends(ends, widest_gap, [&](std::uint32_t a, std::uint32_t b) {
            const bool both_on_seam = (sides_at(ends[a]) & sides_at(ends[b]) & rim.seams) != 0;
            return !both_on_seam || glm::distance(ends[a], ends[b]) < 10 * on_rim;
        });
    std::vector<std::pair<double, bool>> loose;  // And whether a curve starts there.
    std::array<int, 4> counts{};
    for (std::size_t end = 0; end < ends.size(); ++end) {
        if (partners[end] != unpaired) {
            continue;
        }
        const unsigned at = sides_at(ends[end]);
        const unsigned sides = (at & rim.seams) != 0 ? at & rim.seams : at & rim.poles;
        if (sides == 0) {
            fail(ErrorCode::invalid_input,
                 "its trims do not close: one ends {:.0f}% along u and {:.0f}% along v",
                 100 * ends[end].x, 100 * ends[end].y);
        }
        const int side = std::countr_zero(sides);
        ++counts[side];
        loose.emplace_back(rim_place(ends[end], side), end % 2 == 0);
    }
    std::ranges::sort(loose);
    std::vector<double> places;
    double length = 0;
    for (const auto& [place, starts] : loose) {
        length += places.size() % 2 == 0 ? -place : place;
        places.push_back(place);
    }
    // One loop right round a surface has the face on its left. Otherwise the short way is meant.
    const bool winds_once = std::ranges::any_of(std::array{0, 1}, [&](int side) {
        return (rim.seams >> side & 1) != 0 && counts[side] % 2 == 1 && counts[side + 2] % 2 == 1;
    });
    if (!loose.empty() && (winds_once ? loose[0].second : length > 2)) {
        places.insert(places.end(), {0, 4});
    }
    return places;
}

/// Takes out the curves that lie along the rim.
void add_rim_curves(std::vector<Curve>& curves, std::vector<double>& places) {
    std::erase_if(curves, [&](const Curve& curve) {
        Extent extent;
        extent.add(curve);
        const unsigned sides = sides_at(extent.min) & sides_at(extent.max);
        if (sides != 0) {
            places.insert(places.end(), {rim_place(first_point(curve), std::countr_zero(sides)),
                                         rim_place(last_point(curve), std::countr_zero(sides))});
        }
        return sides != 0;
    });
}

void add_lines(std::vector<double> places, std::vector<Curve>& curves) {
    std::ranges::sort(places);
    for (std::size_t i = 0; i + 1 < places.size(); i += 2) {
        for (double from = places[i]; from < places[i + 1] - on_rim;) {
            const double to = std::min(std::floor(from) + 1, places[i + 1]);
            curves.push_back(value_or_fail(
                Curve::create({{{rim_point(std::exchange(from, to)), rim_point(to)}}})));
        }
    }
}

}  // namespace

NurbsSurface cropped(const TrimmedFace& face) {
    NurbsSurface surface = face.surface;
    Extent extent;
    std::vector<glm::dvec3> ends;
    for (const Trim& trim : face.trims) {
        extent.add(trim.uv);
        ends.insert(ends.end(), {first_point(trim.uv), last_point(trim.uv)});
    }
    const glm::dvec3 size = extent.max - extent.min;
    if (face.keeps_boundary || ends.empty() || !(size.x > 0 && size.y > 0) ||
        std::ranges::count(pair_ends(ends, 1e-3 * std::min(size.x, size.y),
                                     [](std::uint32_t, std::uint32_t) { return true; }),
                           unpaired) > 0) {
        return surface;
    }
    for (const int i : {0, 1}) {
        NurbsAxis& axis = i == 0 ? surface.u : surface.v;
        const std::vector<KnotSpan> spans = KnotAxis(axis, "the surface", "uv"[i]).spans;
        const glm::dvec2 whole(spans.front().from, spans.back().to);
        const double slack = on_rim * (whole.y - whole.x);
        // One that runs beyond the domain may be crossing a seam. Little is gained on a short way.
        if (extent.min[i] > whole.x - slack && extent.max[i] < whole.y + slack &&
            size[i] < 0.9 * (whole.y - whole.x) && size[i] > 10 * slack) {
            const auto snapped = [&](double end) {
                const auto near = std::ranges::find_if(
                    axis.knots, [&](double knot) { return std::abs(knot - end) <= slack; });
                return std::clamp(near != axis.knots.end() ? *near : end, whole.x, whole.y);
            };
            axis.range = {snapped(extent.min[i]), snapped(extent.max[i])};
        }
    }
    return surface;
}

std::vector<Curve> closed_in_domain(const brep::SurfaceMap& surface, std::vector<Curve> curves,
                                    bool keeps_boundary, double reach) {
    const glm::dvec2& min = surface.domain().min;
    const glm::dvec2 size = surface.domain().max - min;
    const glm::dmat4 to_domain{{size.x, 0, 0, 0}, {0, size.y, 0, 0}, {0, 0, 0, 0}, {min, 0, 1}};
    const glm::dmat4 to_square{
        {1 / size.x, 0, 0, 0}, {0, 1 / size.y, 0, 0}, {0, 0, 0, 0}, {-min / size, 0, 1}};
    const Rim rim(surface, reach);
    curves = each_cut(
        curves, [&](const Curve& curve) { return cut_at_corners(curve.transformed(to_square)); });
    for (const int axis : {0, 1}) {
        if ((rim.seams >> (1 - axis) & 1) != 0) {
            curves =
                each_cut(curves, [&](const Curve& curve) { return wrapped_along(curve, axis); });
        }
    }
    for (const Curve& curve : curves) {
        for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
            const glm::dvec3 point = curve.at(std::lerp(curve.start(), curve.end(), share));
            if (glm::distance(point, glm::clamp(point, 0.0, 1.0)) > widest_gap) {
                fail(ErrorCode::invalid_input,
                     "a trim runs off the surface, {:.0f}% along u and {:.0f}% along v",
                     100 * point.x, 100 * point.y);
            }
        }
    }
    std::vector<double> places = closing_stretches(curves, rim);
    if (keeps_boundary) {
        places.insert(places.end(), {0, 4});
    }
    if (!places.empty()) {
        add_rim_curves(curves, places);
        add_lines(std::move(places), curves);
    }
    std::ranges::for_each(curves, [&](Curve& curve) { curve = curve.transformed(to_domain); });
    return curves;
}

}  // namespace patchloom::trimming
