#include "mesh/bending.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "mesh/derivative_bounds.hpp"
#include "mesh/jet_grid.hpp"
#include "patch/side_walk.hpp"

namespace patchloom {
namespace {

constexpr float unbounded = 1e30F;

/// A quantity counts as followed if it changes by less than this share from one sample to the next.
constexpr double followed = 0.5;

/// A segment may turn a little more than a right angle, so a tube never goes flat.
constexpr double radians_per_segment = 1.7;

/// The normal at a pole is its limit, so samples keep this far from one.
constexpr double off_pole = 1e-4;

class Sampler {
public:
    Sampler(const RationalNet& net, std::uint8_t poles, glm::ivec2 intervals,
            const Allowance& allowance)
        : poles_(poles),
          intervals_(intervals),
          spacing_(1.0 / glm::dvec2(intervals)),
          places_{places(0), places(1)},
          jets_(net, places_[0], places_[1]) {
        // For peaks between samples, whose height falls with the square of the spacing.
        const glm::dvec2 waves =
            (glm::dvec2(net.degree_u, net.degree_v) + (net.rational ? 1.0 : 0.0)) * spacing_;
        const double margin = 1.03 + 0.25 * glm::dot(waves, waves);
        per_length_ = margin / (8 * allowance.distance);
        per_angle_ = margin / allowance.radians;
    }

    /// Whether every sample could be followed.
    bool fill(Bending& bending) const {
        bending.blocks.assign(std::size_t{most_split} * most_split, {});
        bending.line_rates = {};
        std::array<std::vector<double>, 2> turning{std::vector<double>(places_[1].size()),
                                                   std::vector<double>(places_[0].size())};
        bool regular = true;
        for (glm::ivec2 at(0); at.y <= intervals_.y; ++at.y) {
            for (at.x = 0; at.x <= intervals_.x; ++at.x) {
                const Jet jet = jets_.at(at.x, at.y);
                const Bend bend = bend_at(jet, at);
                regular &= !bend.singular;
                // A sample on a block's border counts on both sides.
                const glm::ivec2 first = glm::max(at * most_split - 1, 0) / intervals_;
                const glm::ivec2 last = glm::min(at * most_split / intervals_, most_split - 1);
                for (int y = first.y; y <= last.y; ++y) {
                    for (int x = first.x; x <= last.x; ++x) {
                        bending.blocks[y * most_split + x].include(bend);
                    }
                }
                for (int axis = 0; axis < 2; ++axis) {
                    const int line = at[1 - axis] * most_split;
                    if (line % intervals_[1 - axis] != 0) {
                        continue;
                    }
                    const auto [rate, turn] =
                        as_curve(jet, axis, std::sqrt(bending.proven[2 * axis]));
                    for (const int block : {first[axis], last[axis]}) {
                        float& kept = bending.line_rates[axis][line / intervals_[1 - axis]][block];
                        kept = std::max(kept, rate);
                    }
                    turning[axis][at[1 - axis]] +=
                        at[axis] % intervals_[axis] == 0 ? turn / 2 : turn;
                }
            }
        }
        bending.round_rate =
            glm::dvec2(std::ranges::max(turning[0]), std::ranges::max(turning[1])) /
            radians_per_segment;
        return regular;
    }

private:
    [[nodiscard]] bool is_pole(int axis, int end) const {
        constexpr std::array<std::array<int, 2>, 2> side{{{3, 1}, {0, 2}}};
        return (poles_ >> side[axis][end] & 1) != 0;
    }

    [[nodiscard]] std::vector<double> places(int axis) const {
        std::vector<double> places(intervals_[axis] + 1);
        for (int i = 0; i <= intervals_[axis]; ++i) {
            places[i] = std::clamp(i * spacing_[axis], is_pole(axis, 0) ? off_pole : 0,
                                   is_pole(axis, 1) ? 1 - off_pole : 1);
        }
        return places;
    }

    /// Su × Sv grows in proportion to the distance from a pole, which is no cause for alarm.
    [[nodiscard]] double pole_growth(int axis, glm::ivec2 at) const {
        const double t = places_[axis][at[axis]];
        return (is_pole(axis, 0) ? 1 / t : 0) - (is_pole(axis, 1) ? 1 / (1 - t) : 0);
    }

    [[nodiscard]] bool follows_weight(const Jet& jet) const {
        return std::max(std::abs(jet.weight_growth.x) * spacing_.x,
                        std::abs(jet.weight_growth.y) * spacing_.y) <= followed;
    }

    [[nodiscard]] Bend bend_at(const Jet& jet, glm::ivec2 at) const {
        const auto parts_along = [&](const glm::dvec3& direction) {
            return per_length_ * glm::dvec3(glm::dot(jet.suu, direction),
                                            glm::dot(jet.suv, direction),
                                            glm::dot(jet.svv, direction));
        };
        const glm::dvec3 cross = glm::cross(jet.su, jet.sv);
        const double per_area = 1 / std::max(glm::length(cross), 1e-100);
        const glm::dvec3 normal = cross * per_area;
        const glm::dvec3 bow_u = glm::cross(jet.su, jet.suu);
        const glm::dvec3 bow_v = glm::cross(jet.sv, jet.svv);
        const glm::dvec3 change_u =
            per_area * (glm::cross(jet.suu, jet.sv) + glm::cross(jet.su, jet.suv));
        const glm::dvec3 change_v =
            per_area * (glm::cross(jet.suv, jet.sv) + glm::cross(jet.su, jet.svv));
        const glm::dvec3 normal_u = change_u - glm::dot(change_u, normal) * normal;
        const glm::dvec3 normal_v = change_v - glm::dot(change_v, normal) * normal;
        const auto is_followed = [&](const glm::dvec3& change, int axis) {
            const glm::dvec3 step = spacing_[axis] * (change - pole_growth(axis, at) * normal);
            return glm::dot(step, step) <= followed * followed;
        };

        Bend bend;
        bend.whole = per_length_ *
                     glm::dvec3(glm::length(jet.suu), glm::length(jet.suv), glm::length(jet.svv));
        // At a singular point the normal jumps, and no rate would do.
        const glm::dvec2 fastest = 2.0 * glm::dvec2(intervals_);
        bend.turn =
            per_angle_ * per_angle_ *
            glm::min(
                glm::dvec3(glm::dot(normal_u, normal_u), std::abs(glm::dot(normal_u, normal_v)),
                           glm::dot(normal_v, normal_v)),
                glm::dvec3(fastest.x * fastest.x, fastest.x * fastest.y, fastest.y * fastest.y));
        bend.singular = glm::dot(normal, normal) < 0.5 || !is_followed(change_u, 0) ||
                        !is_followed(change_v, 1) || !follows_weight(jet);
        if (bend.singular) {
            bend.up = bend.down = bend.whole =
                follows_weight(jet) ? bend.whole : glm::vec3(unbounded);
            bend.sag = glm::vec2(unbounded);
            return bend;
        }
        bend.up = parts_along(normal);
        bend.down = -bend.up;
        bend.drift_u = glm::abs(parts_along(normal_u));
        bend.drift_v = glm::abs(parts_along(normal_v));
        const glm::dvec2 sag =
            per_area * glm::abs(glm::dvec2(glm::dot(bow_u, normal), glm::dot(bow_v, normal)));
        // Within a cell, a line may veer by most of the angle at which the two lines cross.
        const double aspect = std::sqrt(glm::dot(jet.sv, jet.sv) / glm::dot(jet.su, jet.su));
        bend.least_rate = glm::min(sag * glm::dvec2(aspect, 1 / aspect) / 0.8, 2.0 * fastest);
        bend.sag = sag;
        return bend;
    }

    /// The rate that a line through the sample needs, and its turn from one sample to the next.
    [[nodiscard]] std::pair<float, double> as_curve(const Jet& jet, int axis,
                                                    double proven_rate) const {
        const glm::dvec3& first = axis == 0 ? jet.su : jet.sv;
        const glm::dvec3& second = axis == 0 ? jet.suu : jet.svv;
        const double speed = std::max(glm::length(first), 1e-100);
        const double whole = glm::length(second);
        const double across = glm::length(glm::cross(first, second)) / speed;
        double error = whole;
        if (whole * spacing_[axis] <= followed * speed) {
            const double step = 1 / std::max(1.0, std::sqrt(per_length_ * across));
            error = std::min(whole, across * (1 + step / 2 * std::abs(glm::dot(first, second)) /
                                                      (speed * speed)));
        }
        const double rate = follows_weight(jet) ? std::sqrt(per_length_ * error) : proven_rate;
        return {static_cast<float>(std::min(rate, proven_rate)),
                std::min(across / speed * spacing_[axis], 1.0)};
    }

    std::uint8_t poles_;
    glm::ivec2 intervals_;
    glm::dvec2 spacing_;
    std::array<std::vector<double>, 2> places_;
    JetGrid jets_;
    double per_length_ = 0;
    double per_angle_ = 0;
};

}  // namespace

void Bend::include(const Bend& other) {
    up = glm::max(up, other.up);
    down = glm::max(down, other.down);
    drift_u = glm::max(drift_u, other.drift_u);
    drift_v = glm::max(drift_v, other.drift_v);
    whole = glm::max(whole, other.whole);
    turn = glm::max(turn, other.turn);
    least_rate = glm::max(least_rate, other.least_rate);
    sag = glm::max(sag, other.sag);
    singular |= other.singular;
}

Bend Bending::bend_of(Split split, glm::ivec2 piece) const {
    if (blocks.size() == 1) {
        return blocks.front();
    }
    const glm::ivec2 size = most_split / glm::ivec2(split);
    Bend bend;
    for (int y = piece.y * size.y; y < (piece.y + 1) * size.y; ++y) {
        for (int x = piece.x * size.x; x < (piece.x + 1) * size.x; ++x) {
            bend.include(blocks[y * most_split + x]);
        }
    }
    return bend;
}

float Bending::side_rate(Split split, glm::ivec2 piece, std::uint32_t side) const {
    const int axis = static_cast<int>(side % 2);
    const glm::ivec2 size = most_split / glm::ivec2(split);
    const int line = (piece[1 - axis] + (side == 1 || side == 2 ? 1 : 0)) * size[1 - axis];
    return std::ranges::max(
        std::span(line_rates[axis][line]).subspan(piece[axis] * size[axis], size[axis]));
}

void Bending::merge_blocks() {
    blocks = std::vector{bend_of({1, 1}, {0, 0})};
}

Bending measure_bending(const PatchSet& set, const Patch& patch, const Allowance& allowance) {
    const RationalNet net(set, patch);
    Bending bending;
    if (!patch.collapsed && is_flat_quad(net, allowance.distance / 4)) {
        bending.blocks.resize(1);
        return bending;
    }
    bending.proven = derivative_bounds(net) / (8 * allowance.distance);

    // Twice the degree follows a polynomial. More pays where there will be many triangles, or where
    // it may show that a tight bend is no singularity.
    const auto enough = [&](std::uint32_t degree) {
        return std::max(most_split,
                        static_cast<int>(std::bit_ceil(2 * (degree + (net.rational ? 1 : 0)))));
    };
    glm::ivec2 intervals(enough(net.degree_u), enough(net.degree_v));
    const bool has_angle = std::isfinite(allowance.radians);
    const float demand = bending.proven.x + bending.proven.y + bending.proven.z;
    if (demand > 64) {
        intervals = glm::max(intervals, glm::min(2 * intervals, 16));
    }
    const int finest = has_angle ? 64 : demand > 4 ? 32 : 0;
    while (!Sampler(net, collapsed_sides(set, patch), intervals, allowance).fill(bending) &&
           std::min(intervals.x, intervals.y) < finest && !patch.collapsed) {
        intervals = glm::max(intervals, glm::min(2 * intervals, finest));
    }
    return bending;
}

}  // namespace patchloom
