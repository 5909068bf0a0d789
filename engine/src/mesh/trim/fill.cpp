// A triangle that fits in one cell is within the allowance, as the grid's own are. Any other is
// measured: the surface's height over each side is taken for a cubic, from its middle and the
// normals at its ends, and over the inside for the quadratic through those three.
#include "mesh/trim/fill.hpp"

#include <algorithm>
#include <bit>

#include <glm/common.hpp>

#include "core/index_table.hpp"
#include "patch/triangulate.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cutting {
namespace {

/// Of a side: the height at its middle, and the most anywhere.
struct Arch {
    double middle = 0;
    double peak = 0;
};

/// Of 4 (a xy + b yz + c zx) where x + y + z = 1, if it has a peak inside.
double inner_peak(double a, double b, double c) {
    const glm::dvec3 place(b * (a + c - b), c * (a + b - c), a * (b + c - a));
    const double sum = place.x + place.y + place.z;
    return sum > 0 && std::min({place.x, place.y, place.z}) > 0 ? std::abs(4 * a * b * c / sum) : 0;
}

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
          budget_(16 * gap.points.size() + 4096) {}

    std::vector<std::uint32_t> fill() {
        std::vector<glm::dvec2> places(gap_.points.size());
        std::ranges::transform(gap_.points, places.begin(),
                               [&](const glm::dvec2& point) { return point * grid_.aspect; });
        Refiner refiner;
        if (!grid_.is_plane || rules_.leaves_room_to_bow || rules_.taken != nullptr) {
            spots_.resize(places.size());
            arches_.resize(std::bit_ceil(4 * places.size()));
            refiner = {[&](const glm::uvec3& triangle, unsigned fixed) {
                           const std::optional<glm::dvec2> point =
                               gap_.points.size() < budget_ ? wish(triangle, fixed) : std::nullopt;
                           return point ? std::optional(*point * grid_.aspect) : std::nullopt;
                       },
                       [&](const glm::dvec2& place) {
                           gap_.points.push_back(place / grid_.aspect);
                           spots_.emplace_back();
                       }};
        }
        Triangulation made = triangulate(places, gap_.segments, refiner);
        gap_.triangles = std::move(made.triangles);
        return std::move(made.clashing);
    }

private:
    struct Spot {
        glm::dvec3 position{0};
        glm::dvec3 normal{0};
        bool is_known = false;
    };
    struct KnownArch {
        glm::uvec2 ends{0};
        Arch arch{};
    };

    const Spot& spot(std::uint32_t point) {
        Spot& known = spots_[point];
        if (!known.is_known) {
            const auto [position, normal] =
                grid_.surface.position_and_normal(grid_.locate(gap_.points[point]));
            known = {position, normal, true};
        }
        return known;
    }

    /// The surface's, over the middle of a chord. A straight line of the chart may bow aside on the
    /// surface, so then Newton's method finds the place that is really over it.
    double height_over(const glm::dvec3& target, glm::dvec2 chart, const glm::dvec3& chord) {
        constexpr int most_steps = 4;
        for (int step = 0;; ++step) {
            const FaceSurface::Place place = grid_.locate(chart);
            const FirstOrder point = grid_.surface.at(place);
            const glm::dvec3 area = glm::cross(point.su, point.sv);
            const glm::dvec3 off = point.position - target;
            const glm::dvec3 aside = glm::cross(area, chord);
            const double bow = glm::dot(off, aside);
            if (step == most_steps || bow * bow <= squared_length(aside) *
                                                       rules_.allowance.distance *
                                                       rules_.allowance.distance) {
                return glm::dot(off, unit_or_zero(area));
            }
            const glm::dvec2 own = glm::dvec2(glm::dot(glm::cross(point.sv, off), area),
                                              glm::dot(glm::cross(off, point.su), area)) /
                                   squared_length(area);
            const glm::dvec2 widths =
                grid_.to_chart({place.cell, {1, 1}}) - grid_.to_chart({place.cell, {0, 0}});
            chart += glm::clamp(
                glm::dvec2(grid_.surface.is_turned() ? -own.x : own.x, own.y) * widths, -1.0, 1.0);
            chart = glm::clamp(chart, glm::dvec2(0), grid_.chart_size());
        }
    }

    Arch arch_of(std::uint32_t from, std::uint32_t to) {
        const glm::uvec2 ends(std::min(from, to), std::max(from, to));
        KnownArch& known =
            arches_[hash_combine(ends.x * std::uint64_t{0x10001}, ends.y) & (arches_.size() - 1)];
        if (known.ends != ends) {
            const Spot& a = spot(from);
            const Spot& b = spot(to);
            const glm::dvec3 chord = b.position - a.position;
            const double middle = height_over(a.position + chord / 2.0,
                                              (gap_.points[from] + gap_.points[to]) / 2.0, chord);
            const double skew = std::abs(glm::dot(chord, a.normal + b.normal)) / 2;
            const double height = std::abs(middle);
            known = {
                ends,
                {middle, std::max({height, 0.96 * height + 0.048 * skew,
                                   0.87 * height + 0.079 * skew, 0.67 * height + 0.097 * skew})}};
        }
        return known.arch;
    }

    [[nodiscard]] bool is_on_boundary(std::uint32_t point) const {
        return point < boundary_.points.size();
    }
    [[nodiscard]] glm::dvec2 middle_of(const glm::uvec3& t, int side) const {
        return (gap_.points[t[side]] + gap_.points[t[(side + 1) % 3]]) / 2.0;
    }

    std::optional<glm::dvec2> wish(const glm::uvec3& t, unsigned fixed) {
        for (int k = 0; k < 3; ++k) {
            const std::uint32_t from = t[k];
            const std::uint32_t to = t[(k + 1) % 3];
            if (!is_on_boundary(from) || !is_on_boundary(to)) {
                continue;
            }
            if ((fixed >> k & 1) == 0 && rules_.taken != nullptr &&
                rules_.taken->contains(
                    std::minmax(boundary_.points[from].key, boundary_.points[to].key))) {
                return middle_of(t, k);
            }
            if (rules_.leaves_room_to_bow && boundary_.points[from].next == to) {
                if (const std::optional<glm::dvec2> apex =
                        room_to_bow(from, gap_.points[t[(k + 2) % 3]])) {
                    return apex;
                }
            }
        }
        return grid_.is_plane ? std::nullopt : where_it_strays(t, fixed);
    }

    /// A better apex, if the segment's curve would leave the triangle.
    [[nodiscard]] std::optional<glm::dvec2> room_to_bow(std::uint32_t from,
                                                        const glm::dvec2& apex) const {
        const Boundary::Point& start = boundary_.points[from];
        const std::vector<EdgeSample>& along = samples_[start.use->edge];
        const glm::dvec2 side = (boundary_.points[start.next].chart - start.chart) * grid_.aspect;
        const glm::dvec2 inward(-side.y, side.x);
        const auto local = [&](const glm::dvec2& point) {
            const glm::dvec2 arm = (point - start.chart) * grid_.aspect;
            return glm::dvec2(glm::dot(arm, side), glm::dot(arm, inward)) / glm::dot(side, side);
        };
        const double bow = local(grid_.to_chart(glm::dvec2(start.use->uv->at(
                                     (along[start.sample].t + along[start.sample + 1].t) / 2))))
                               .y;
        const glm::dvec2 top = local(apex);
        if (!(bow > 1e-3 && bow < 0.2) || top.y > 5 * bow * std::max(top.x, 1 - top.x)) {
            return std::nullopt;
        }
        return start.chart +
               (side / 2.0 + std::max(3 * bow, std::min(top.y, 0.4)) * inward) / grid_.aspect;
    }

    std::optional<glm::dvec2> where_it_strays(const glm::uvec3& t, unsigned fixed) {
        const std::array corners{gap_.points[t.x], gap_.points[t.y], gap_.points[t.z]};
        const glm::dvec2 centre = (corners[0] + corners[1] + corners[2]) / 3.0;
        const glm::dvec2 density = grid_.density(grid_.locate(centre).cell);
        const glm::dvec2 cells = density * (glm::max(corners[0], glm::max(corners[1], corners[2])) -
                                            glm::min(corners[0], glm::min(corners[1], corners[2])));
        const double reach = std::max(cells.x, cells.y);
        const std::size_t first_added = boundary_.points.size() + gap_.from_grids.size();
        if (reach < 1e-3 || (reach <= 1 + 1e-9 && !is_on_boundary(std::min({t.x, t.y, t.z})) &&
                             std::max({t.x, t.y, t.z}) < first_added)) {
            return std::nullopt;
        }
        const double allowed = rules_.allowance.distance;
        std::array<double, 3> middles{};
        double worst = 1;  // Of what is allowed.
        std::optional<glm::dvec2> point;
        for (int k = 0; k < 3; ++k) {
            const Arch arch = arch_of(t[k], t[(k + 1) % 3]);
            const Spot& a = spot(t[k]);
            const Spot& b = spot(t[(k + 1) % 3]);
            // A segment cannot be split here, and its own curve has kept it near enough.
            const bool is_fixed = (fixed >> k & 1) != 0;
            middles[k] =
                is_fixed ? std::clamp(arch.middle, -0.97 * allowed, 0.97 * allowed) : arch.middle;
            const glm::dvec2 length = density * glm::abs(corners[k] - corners[(k + 1) % 3]);
            const double turn = std::max(length.x, length.y) > 0.25
                                    ? (1 - glm::dot(a.normal, b.normal)) / (1 - least_cosine_)
                                    : 0;
            // Far beyond a cell, so few samples could miss a bump.
            const double excess =
                std::max({arch.peak / (0.99 * allowed), turn, std::max(length.x, length.y) / 2.5});
            if (!is_fixed && excess > worst &&
                glm::distance(a.position, b.position) > 4 * rules_.allowance.shortest_step) {
                worst = excess;
                point = middle_of(t, k);
            }
        }
        if (!point && inner_peak(middles[0], middles[1], middles[2]) > 0.98 * allowed) {
            point = centre;
        }
        return point ? point : where_it_folds(t, fixed, reach);
    }

    /// A thin triangle faces the wrong way if the lines of (u,v) curve by more than its width.
    std::optional<glm::dvec2> where_it_folds(const glm::uvec3& t, unsigned fixed, double reach) {
        const std::array spots{spot(t.x), spot(t.y), spot(t.z)};
        const glm::dvec3 area = glm::cross(spots[1].position - spots[0].position,
                                           spots[2].position - spots[0].position);
        const double facing = glm::dot(area, spots[0].normal + spots[1].normal + spots[2].normal) *
                              (grid_.surface.is_turned() ? -1 : 1);
        std::optional<glm::dvec2> point;
        double longest = 16 * rules_.allowance.shortest_step;
        for (int k = 0; k < 3 && facing < 0.5 * glm::length(area) && reach > 0.1; ++k) {
            const double length = glm::distance(spots[k].position, spots[(k + 1) % 3].position);
            if (length < rules_.allowance.shortest_step) {
                return std::nullopt;  // At a pole, where it will be left out.
            }
            if (length > longest) {
                longest = length;
                point = (fixed >> k & 1) == 0 ? std::optional(middle_of(t, k)) : std::nullopt;
            }
        }
        return point;
    }

    Gap& gap_;
    const Boundary& boundary_;
    FaceGrid& grid_;
    std::span<const std::vector<EdgeSample>> samples_;
    const FillRules& rules_;
    double least_cosine_;
    std::size_t budget_;
    std::vector<Spot> spots_;
    std::vector<KnownArch> arches_;  // A cache: each side is asked for twice.
};

}  // namespace

std::vector<std::uint32_t> fill(Gap& gap, const Boundary& boundary, FaceGrid& grid,
                                std::span<const std::vector<EdgeSample>> samples,
                                const FillRules& rules) {
    return Filler(gap, boundary, grid, samples, rules).fill();
}

}  // namespace patchloom::cutting
