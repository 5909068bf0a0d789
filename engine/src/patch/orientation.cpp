#include <algorithm>
#include <optional>

#include <glm/geometric.hpp>

#include "patch/edge_users.hpp"
#include "patch/matrix_form.hpp"
#include "patch/mending.hpp"
#include "patch/rational_net.hpp"

namespace patchloom {
namespace {

using Flips = std::vector<std::optional<bool>>;

/// Patches linked by edges of exactly two sides.
struct Shell {
    std::vector<std::uint32_t> patches;
    bool closed = true;
    bool one_sided = false;
};

Shell flood(const PatchSet& set, const EdgeUsers& users, std::uint32_t first, Flips& flips) {
    Shell shell{{first}};
    flips[first] = false;
    for (std::size_t next = 0; next < shell.patches.size(); ++next) {
        const std::uint32_t number = shell.patches[next];
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const Side& own = set.patches()[number].sides[side];
            const Edge& edge = set.edges()[own.edge];
            shell.closed &= edge.collapsed || edge.uses == 2;
            if (edge.collapsed || edge.uses != 2) {
                continue;
            }
            const auto pair = users.of(own.edge);
            const PatchSide other = pair[pair[0].patch == number && pair[0].side == side ? 1 : 0];
            const bool disagree =
                set.patches()[other.patch].sides[other.side].reversed == own.reversed;
            const bool flip = *flips[number] != disagree;
            if (!flips[other.patch]) {
                flips[other.patch] = flip;
                shell.patches.push_back(other.patch);
            }
            shell.one_sided |= flips[other.patch] != flip;
        }
    }
    return shell;
}

/// Only its sign is wanted, which a coarse grid gives.
double signed_volume(const PatchSet& set, const Shell& shell, const Flips& flips) {
    constexpr int cells = 6;
    const glm::dvec3 inside = set.points()[set.net(set.patches()[shell.patches[0]])[0]];
    double volume = 0;
    for (const std::uint32_t number : shell.patches) {
        const reference::PatchEvaluator surface(set, set.patches()[number]);
        for (int cell = 0; cell < cells * cells; ++cell) {
            const auto p = [&](int i, int j) {
                return surface.position(glm::dvec2(glm::ivec2(cell % cells + i, cell / cells + j)) /
                                        double{cells}) -
                       inside;
            };
            const std::array corner{p(0, 0), p(1, 0), p(1, 1), p(0, 1)};
            volume += (*flips[number] ? -1 : 1) *
                      glm::dot(corner[0] + corner[1] + corner[2] + corner[3],
                               glm::cross(corner[2] - corner[0], corner[3] - corner[1]));
        }
    }
    return volume;
}

}  // namespace

std::vector<BezierPatch> unify_orientation(const PatchSet& set,
                                           std::vector<std::string>& warnings) {
    const EdgeUsers users(set);
    Flips flips(set.patches().size());
    bool one_sided = false;
    for (std::uint32_t first = 0; first < flips.size(); ++first) {
        if (flips[first]) {
            continue;
        }
        const Shell shell = flood(set, users, first, flips);
        const auto flipped = std::count_if(shell.patches.begin(), shell.patches.end(),
                                           [&](std::uint32_t number) { return *flips[number]; });
        one_sided |= shell.one_sided;
        // A shell that agrees with itself is left alone: facing inward, it may be a cavity.
        if (flipped > 0 && (shell.closed ? signed_volume(set, shell, flips) < 0
                                         : 2 * flipped > std::ssize(shell.patches))) {
            for (const std::uint32_t number : shell.patches) {
                flips[number] = !*flips[number];
            }
        }
    }
    if (one_sided) {
        warnings.emplace_back(
            "a surface is one-sided, like a Möbius strip, so one seam still disagrees");
    }
    std::vector<BezierPatch> patches;
    if (std::find(flips.begin(), flips.end(), true) != flips.end()) {
        for (std::size_t number = 0; number < flips.size(); ++number) {
            patches.push_back(bezier_patch(set, set.patches()[number]));
            if (*flips[number]) {
                turn_over(patches.back());
            }
        }
    }
    return patches;
}

}  // namespace patchloom
