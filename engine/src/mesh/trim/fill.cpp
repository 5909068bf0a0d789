// A triangle that fits in one cell is within the allowance, as the grid's own are. Any other is
// measured: the surface's height over each side by a Gauge, and over the inside by the quadratic
// through those three.
#include "mesh/trim/fill.hpp"

#include <algorithm>
#include <map>

#include <glm/common.hpp>

#include "mesh/inner_peak.hpp"
#include "mesh/trim/creases.hpp"
#include "mesh/trim/gauge.hpp"
#include "patch/triangulate.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cutting {
namespace {

class Filler {
public:
    Filler(Gap& gap, const Boundary& boundary, FaceGrid& grid,
           std::span<const std::vector<EdgeSample>> samples, const FillRules& rules)
        : gap_(gap),
          boundary_(boundary),
          grid_(grid),
          samples_(samples),
          rules_(rules),
          least_cosine_(std::cos(
              rules.allowance.is_level ? 2 : std::min(rules.allowance.radians * 1.0001, 2.0))),
          budget_(16 * gap.points.size() + 4096),
          fold_budget_(4 * gap.points.size() + 256),
          gauge_(gap.points, grid, rules.allowance.distance) {}

    Flaws fill() {
        std::vector<glm::dvec2> places(gap_.points.size());
        std::ranges::transform(gap_.points, places.begin(),
                               [&](const glm::dvec2& point) { return point * grid_.aspect; });
        Refiner refiner;
        if (!grid_.is_plane || rules_.leaves_room_to_bow || rules_.taken != nullptr) {
            refiner = {[&](const glm::uvec3& triangle, unsigned fixed) {
                           const Wish wished = wish(triangle, fixed);
                           is_pending_ = wished.too_long || wished.distance > 0;
                           if (is_pending_) {
                               unmet_.emplace_back(sorted(triangle), wished);
                           }
                           return wished.point && gap_.points.size() < budget_
                                      ? std::optional(*wished.point * grid_.aspect)
                                      : std::nullopt;
                       },
                       [&](const glm::dvec2& place) {
                           gap_.points.push_back(place / grid_.aspect);
                           unmet_.resize(unmet_.size() - (is_pending_ ? 1 : 0));
                       }};
        }
        Triangulation made =
            triangulate(places, gap_.segments, refiner, segments_along_creases(gap_.points, grid_));
        gap_.triangles = std::move(made.triangles);
        Flaws flaws = unmet_wishes();
        flaws.clashing = std::move(made.clashing);
        find_reversed_segments(flaws);
        if (fold_wishes_ > 0 || !rules_.mends_folds || boundary_.is_untangled) {
            measure_folds(flaws);
        }
        return flaws;
    }

private:
    /// What a triangle asks for.
    struct Wish {
        std::optional<glm::dvec2> point{};
        std::optional<LongSegment> too_long{};  ///< If no point would help.
        double distance = 0;                    ///< From the surface, if that is too far.
    };

    using Corners = std::array<std::uint32_t, 3>;

    static Corners sorted(const glm::uvec3& triangle) {
        Corners corners{triangle.x, triangle.y, triangle.z};
        std::ranges::sort(corners);
        return corners;
    }

    void measure_folds(Flaws& flaws) {
        const auto place = [&](std::uint32_t point) {
            return is_on_boundary(point) ? boundary_.points[point].position
                                         : gauge_.position(point);
        };
        for (const glm::uvec3& t : gap_.triangles) {
            const glm::dvec2 centre =
                (gap_.points[t.x] + gap_.points[t.y] + gap_.points[t.z]) / 3.0;
            const glm::dvec3 normals = gauge_.spot(t.x, centre).normal +
                                       gauge_.spot(t.y, centre).normal +
                                       gauge_.spot(t.z, centre).normal;
            const glm::dvec3 area =
                glm::cross(place(t.y) - place(t.x), place(t.z) - place(t.x)) / 2.0;
            if (glm::dot(area, normals) * (grid_.surface.is_turned() ? -1 : 1) < 0) {
                ++flaws.folded;
                flaws.folded_area += glm::length(area);
            }
        }
    }

    /// The chord of a thin crescent's hollow side can pass beyond its other side, which turns the
    /// polygon over. A loop of many points that runs backward is that way in its file.
    void find_reversed_segments(Flaws& flaws) const {
        constexpr int most_points = 16;
        const auto is_in_short_loop = [&](std::uint32_t first) {
            std::uint32_t point = boundary_.points[first].next;
            for (int step = 1; step < most_points && point != first; ++step) {
                point = boundary_.points[point].next;
            }
            return point == first;
        };
        for (const glm::uvec3& t : gap_.triangles) {
            for (int k = 0; k < 3; ++k) {
                const std::uint32_t from = t[(k + 1) % 3];
                if (is_on_boundary(from) && boundary_.points[from].next == t[k] &&
                    boundary_.points[t[k]].next != from && is_in_short_loop(from)) {
                    flaws.too_long.push_back({from});
                }
            }
        }
    }

    /// Of the triangles that are still there.
    Flaws unmet_wishes() {
        Flaws flaws;
        if (unmet_.empty()) {
            return flaws;
        }
        const std::map<Corners, Wish> wishes(unmet_.begin(), unmet_.end());
        for (const glm::uvec3& t : gap_.triangles) {
            const auto found = wishes.find(sorted(t));
            if (found == wishes.end()) {
                continue;
            }
            const Wish& wished = found->second;
            // A face that has used up its points is broken, and would only use more.
            if (wished.too_long && gap_.points.size() < budget_) {
                flaws.too_long.push_back(*wished.too_long);
            }
            if (wished.distance > flaws.worst.value_or(Stray()).distance) {
                flaws.worst = {
                    (gauge_.position(t.x) + gauge_.position(t.y) + gauge_.position(t.z)) / 3.0,
                    wished.distance};
            }
        }
        return flaws;
    }

    [[nodiscard]] bool is_on_boundary(std::uint32_t point) const {
        return point < boundary_.points.size();
    }
    [[nodiscard]] glm::dvec2 middle_of(const glm::uvec3& t, int side) const {
        return (gap_.points[t[side]] + gap_.points[t[(side + 1) % 3]]) / 2.0;
    }

    Wish wish(const glm::uvec3& t, unsigned fixed) {
        for (int k = 0; k < 3; ++k) {
            const std::uint32_t from = t[k];
            const std::uint32_t to = t[(k + 1) % 3];
            if (!is_on_boundary(from) || !is_on_boundary(to)) {
                continue;
            }
            if ((fixed >> k & 1) == 0 && rules_.taken != nullptr &&
                rules_.taken->contains(
                    std::minmax(boundary_.points[from].key, boundary_.points[to].key))) {
                return {middle_of(t, k)};
            }
            if (rules_.leaves_room_to_bow && boundary_.points[from].next == to) {
                if (const std::optional<glm::dvec2> apex =
                        room_to_bow(from, gap_.points[t[(k + 2) % 3]])) {
                    return {apex};
                }
            }
        }
        return grid_.is_plane ? Wish() : clear_of_segments(where_it_strays(t, fixed), t, fixed);
    }

    /// A point that all but touches a segment mends nothing, and would only call for another.
    [[nodiscard]] Wish clear_of_segments(Wish wished, const glm::uvec3& t, unsigned fixed) const {
        constexpr double least_height = 0.02;  // Of the segment's length.
        for (int k = 0; k < 3 && wished.point; ++k) {
            const glm::dvec2 side = gap_.points[t[(k + 1) % 3]] - gap_.points[t[k]];
            const glm::dvec2 arm = *wished.point - gap_.points[t[k]];
            const double along = glm::dot(arm, side) / glm::dot(side, side);
            if ((fixed >> k & 1) != 0 && along > 0 && along < 1 &&
                side.x * arm.y - side.y * arm.x < least_height * glm::dot(side, side)) {
                wished.point.reset();
                wished.too_long =
                    is_on_boundary(t[k]) ? std::optional(LongSegment{t[k]}) : std::nullopt;
            }
        }
        return wished;
    }

    /// A better apex, if the segment's curve would leave the triangle.
    [[nodiscard]] std::optional<glm::dvec2> room_to_bow(std::uint32_t from,
                                                        const glm::dvec2& apex) const {
        const Boundary::Point& start = boundary_.points[from];
        const std::vector<EdgeSample>& along = samples_[start.coedge->edge];
        const glm::dvec2 side = (boundary_.points[start.next].chart - start.chart) * grid_.aspect;
        const glm::dvec2 inward(-side.y, side.x);
        const auto local = [&](const glm::dvec2& point) {
            const glm::dvec2 arm = (point - start.chart) * grid_.aspect;
            return glm::dvec2(glm::dot(arm, side), glm::dot(arm, inward)) / glm::dot(side, side);
        };
        const double bow = local(grid_.to_chart(glm::dvec2(start.coedge->trim().at(
                                     (along[start.sample].t + along[start.sample + 1].t) / 2))))
                               .y;
        const glm::dvec2 top = local(apex);
        if (!(bow > 1e-3 && bow < 0.2) || top.y > 5 * bow * std::max(top.x, 1 - top.x)) {
            return std::nullopt;
        }
        return start.chart +
               (side / 2.0 + std::max(3 * bow, std::min(top.y, 0.4)) * inward) / grid_.aspect;
    }

    /// Across a cusp or a tiny hook the normal turns however thin a triangle is, until floats leave
    /// it no area.
    [[nodiscard]] bool is_hairline(const std::array<Spot, 3>& spots) const {
        const glm::dvec3 a = spots[1].position - spots[0].position;
        const glm::dvec3 b = spots[2].position - spots[0].position;
        const double least_height = 16 * rules_.allowance.shortest_step;
        return squared_length(glm::cross(a, b)) <
               least_height * least_height * std::max(squared_length(a), squared_length(b));
    }

    Wish where_it_strays(const glm::uvec3& t, unsigned fixed) {
        const std::array corners{gap_.points[t.x], gap_.points[t.y], gap_.points[t.z]};
        const glm::dvec2 centre = (corners[0] + corners[1] + corners[2]) / 3.0;
        const glm::dvec2 density = grid_.density(grid_.locate(centre).cell);
        const glm::dvec2 cells = density * (glm::max(corners[0], glm::max(corners[1], corners[2])) -
                                            glm::min(corners[0], glm::min(corners[1], corners[2])));
        const double reach = std::max(cells.x, cells.y);
        const std::size_t first_added = boundary_.points.size() + gap_.from_grids.size();
        if (reach < 1e-3 || (reach <= 1 + 1e-9 && !is_on_boundary(std::min({t.x, t.y, t.z})) &&
                             std::max({t.x, t.y, t.z}) < first_added)) {
            return {};
        }
        const double allowed = rules_.allowance.distance;
        std::array<double, 3> middles{};
        double worst = 1;  // Of what is allowed.
        Wish wished;
        const std::array spots{gauge_.spot(t.x, centre), gauge_.spot(t.y, centre),
                               gauge_.spot(t.z, centre)};
        const bool may_turn = is_hairline(spots);
        for (int k = 0; k < 3; ++k) {
            const Arch arch = gauge_.arch(t[k], t[(k + 1) % 3], centre);
            const Spot& a = spots[k];
            const Spot& b = spots[(k + 1) % 3];
            // A segment cannot be split here, and its own curve has kept it near enough.
            const bool is_fixed = (fixed >> k & 1) != 0;
            middles[k] =
                is_fixed ? std::clamp(arch.middle, -0.97 * allowed, 0.97 * allowed) : arch.middle;
            const glm::dvec2 length = density * glm::abs(corners[k] - corners[(k + 1) % 3]);
            const double turn = std::max(length.x, length.y) > 0.25 && !may_turn
                                    ? (1 - glm::dot(a.normal, b.normal)) / (1 - least_cosine_)
                                    : 0;
            // Far beyond a cell, so few samples could miss a bump.
            const double excess =
                std::max({arch.peak / (0.99 * allowed), turn, std::max(length.x, length.y) / 2.5});
            if (!is_fixed && excess > worst &&
                glm::distance(a.position, b.position) > 4 * rules_.allowance.shortest_step) {
                worst = excess;
                wished = {middle_of(t, k), {}, arch.peak > allowed ? arch.peak : 0};
            }
        }
        if (const double peak = inner_peak(middles[0], middles[1], middles[2]);
            !wished.point && peak > 0.98 * allowed) {
            wished = {centre, {}, peak > allowed ? peak : 0};
        }
        const bool is_at_cusp =
            may_turn && std::min(glm::dot(spots[0].normal, spots[1].normal),
                                 glm::dot(spots[0].normal, spots[2].normal)) < 0;
        if (wished.point || !rules_.mends_folds || is_at_cusp) {
            return wished;
        }
        wished = where_it_folds(t, spots, fixed, reach);
        fold_wishes_ += wished.point || wished.too_long ? 1 : 0;
        return fold_wishes_ <= fold_budget_ ? wished : Wish();
    }

    /// A thin triangle faces the wrong way if the lines of (u,v) curve by more than its width.
    Wish where_it_folds(const glm::uvec3& t, const std::array<Spot, 3>& spots, unsigned fixed,
                        double reach) {
        const glm::dvec3 area = glm::cross(spots[1].position - spots[0].position,
                                           spots[2].position - spots[0].position);
        const double facing = glm::dot(area, spots[0].normal + spots[1].normal + spots[2].normal) *
                              (grid_.surface.is_turned() ? -1 : 1);
        std::optional<int> longest;
        double most = 16 * rules_.allowance.shortest_step;
        // Three points of one straight edge make a triangle in the chart, if one is at a pole.
        const bool is_flat =
            glm::length(area) < 1e-6 * std::abs(glm::dot(spots[1].position - spots[0].position,
                                                         spots[2].position - spots[0].position));
        for (int k = 0; k < 3 && (is_flat || facing < 0.5 * glm::length(area)); ++k) {
            const double length = glm::distance(spots[k].position, spots[(k + 1) % 3].position);
            if (length < rules_.allowance.shortest_step) {
                return {};  // At a pole, where it will be left out.
            }
            if (length > most) {
                most = length;
                longest = k;
            }
        }
        if (longest && (fixed >> *longest & 1) == 0) {
            // What still folds within a tenth of a cell is a fold of the surface, and has no end.
            return reach > 0.1 ? Wish{middle_of(t, *longest)} : Wish();
        }
        if (longest && is_on_boundary(t[*longest]) && !is_flat) {
            // A sliver between two edges lies on its side until their points face each other.
            const std::uint32_t apex = t[(*longest + 2) % 3];
            const bool is_across = is_on_boundary(apex) && boundary_.points[apex].coedge !=
                                                               boundary_.points[t[*longest]].coedge;
            return {.too_long =
                        LongSegment{t[*longest], is_across ? std::optional(apex) : std::nullopt}};
        }
        return {};
    }

    Gap& gap_;
    const Boundary& boundary_;
    FaceGrid& grid_;
    std::span<const std::vector<EdgeSample>> samples_;
    const FillRules& rules_;
    double least_cosine_;
    std::size_t budget_;
    std::size_t fold_budget_;  // Mending that takes more than this never ends, on the files tried.
    std::size_t fold_wishes_ = 0;
    Gauge gauge_;
    std::vector<std::pair<Corners, Wish>> unmet_;
    bool is_pending_ = false;  // The last of those may yet be granted.
};

}  // namespace

Flaws fill(Gap& gap, const Boundary& boundary, FaceGrid& grid,
           std::span<const std::vector<EdgeSample>> samples, const FillRules& rules) {
    return Filler(gap, boundary, grid, samples, rules).fill();
}

}  // namespace patchloom::cutting
