#include <algorithm>
#include <unordered_map>

#include <glm/geometric.hpp>

#include "core/disjoint_sets.hpp"
#include "patch/mending.hpp"
#include "patch/point_tree.hpp"
#include "patch/rational_net.hpp"
#include "patch/side_walk.hpp"

namespace patchloom {
namespace {

/// Most sets have nothing to weld, so it takes no memory until they do.
class Welds {
public:
    explicit Welds(std::size_t count) : count_(count) {}

    std::uint32_t find(std::uint32_t point) { return sets_ ? sets_->find(point) : point; }
    bool join(std::uint32_t a, std::uint32_t b) {
        return (sets_ ? *sets_ : sets_.emplace(count_)).join(a, b);
    }

private:
    std::size_t count_;
    std::optional<DisjointSets> sets_;
};

/// Of the control polygon that runs beside a side, `inward` rows from it.
double row_length(const PatchSet& set, const Patch& patch, std::uint32_t side,
                  std::uint32_t inward) {
    const SideWalk walk(patch, side);
    const auto net = set.net(patch);
    double length = 0;
    for (std::uint32_t i = 0; i < walk.degree(); ++i) {
        length += glm::distance(set.points()[net[walk.at(i, inward)]],
                                set.points()[net[walk.at(i + 1, inward)]]);
    }
    return length;
}

double extent_along(const PatchSet& set, const Patch& patch, std::uint32_t side) {
    double longest = 0;
    for (std::uint32_t row = 0; row <= SideWalk(patch, (side + 1) % side_count).degree(); ++row) {
        longest = std::max(longest, row_length(set, patch, side, row));
    }
    return longest;
}

bool weld_poles(const PatchSet& set, double reach, Welds& welds) {
    bool welded = false;
    for (const Patch& patch : set.patches()) {
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const SideWalk walk(patch, side);
            const glm::dvec3 chord = set.points()[set.net(patch)[walk.at(walk.degree())]] -
                                     set.points()[set.net(patch)[walk.at(0)]];
            if (glm::dot(chord, chord) > reach * reach * walk.degree() * walk.degree()) {
                continue;
            }
            const double length = row_length(set, patch, side, 0);
            if (length > 0 && length <= reach * walk.degree() &&
                length <= most_local_shift / 10 * extent_along(set, patch, side % 2)) {
                for (std::uint32_t i = 1; i <= walk.degree(); ++i) {
                    welded |= welds.join(set.net(patch)[walk.at(0)], set.net(patch)[walk.at(i)]);
                }
            }
        }
    }
    return welded;
}

bool weld_open_corners(const PatchSet& set, double reach, Welds& welds) {
    if (std::ranges::none_of(set.edges(), is_open)) {
        return false;
    }
    std::unordered_map<std::uint32_t, double> reaches;
    std::vector<std::uint32_t> corners;
    for (const Patch& patch : set.patches()) {
        for (const Side& side : patch.sides) {
            const Edge& edge = set.edges()[side.edge];
            if (!is_open(edge) || patch.collapsed) {
                continue;
            }
            const double width = std::min(extent_along(set, patch, 0), extent_along(set, patch, 1));
            for (const std::uint32_t corner : {set.curve(edge).front(), set.curve(edge).back()}) {
                const auto [known, is_new] = reaches.try_emplace(corner, reach);
                if (is_new) {
                    corners.push_back(corner);
                }
                known->second = std::min(known->second, most_local_shift * width);
            }
        }
    }
    const PointTree tree(set.points(), corners);
    std::sort(corners.begin(), corners.end());
    bool welded = false;
    for (const std::uint32_t corner : corners) {
        const glm::dvec3& point = set.points()[corner];
        // Only onto a corner that stays put, so that welds cannot creep along a row of them.
        welded |= tree.any_in({point - reaches[corner], point + reaches[corner]},
                              [&](std::uint32_t other) {
                                  return other < corner && welds.find(other) == other &&
                                         glm::distance(set.points()[other], point) <=
                                             std::min(reaches[corner], reaches[other]) &&
                                         welds.join(corner, other);
                              });
    }
    return welded;
}

}  // namespace

std::vector<BezierPatch> weld_corners(const PatchSet& set, double reach) {
    Welds welds(set.points().size());
    std::vector<BezierPatch> patches;
    if (weld_poles(set, reach, welds) || weld_open_corners(set, reach, welds)) {
        for (const Patch& patch : set.patches()) {
            BezierPatch& copy = patches.emplace_back(bezier_patch(set, patch));
            for (std::size_t i = 0; i < copy.points.size(); ++i) {
                copy.points[i] = set.points()[welds.find(set.net(patch)[i])];
            }
        }
    }
    return patches;
}

}  // namespace patchloom
