// Sides of one degree match when they list the same points. Sides of differing degree match when
// they join the same corners and the lower, once elevated, lies on the higher.
#include "patch/shared_edges.hpp"

#include <algorithm>
#include <tuple>

#include <glm/geometric.hpp>

#include "core/index_table.hpp"
#include "patch/side_walk.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/bezier.hpp"

namespace patchloom {
namespace {

// Of the edge's length. Elevation makes thirds and fifths, which files round to about six digits.
constexpr double elevation_tolerance = 1e-5;

using Curve = std::vector<glm::dvec3>;

/// Lists each edge in the direction whose indices sort first, so that both directions meet.
std::vector<Edge> match_equal_sides(std::span<Patch> patches, std::vector<std::uint32_t>& indices) {
    std::vector<Edge> edges;
    IndexTable table(side_count * patches.size());
    std::vector<std::uint32_t> curve;
    for (Patch& patch : patches) {
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const SideWalk walk(patch, side);
            curve.clear();
            for (std::uint32_t i = 0; i <= walk.degree(); ++i) {
                curve.push_back(indices[patch.first_index + walk.at(i)]);
            }
            const bool reversed = std::lexicographical_compare(curve.rbegin(), curve.rend(),
                                                               curve.begin(), curve.end());
            if (reversed) {
                std::reverse(curve.begin(), curve.end());
            }
            std::uint64_t hash = curve.size();
            for (const std::uint32_t index : curve) {
                hash = hash_combine(hash, index);
            }
            auto edge = table.find(hash, [&](std::uint32_t known) {
                return edges[known].degree == walk.degree() &&
                       std::equal(curve.begin(), curve.end(), &indices[edges[known].first_index]);
            });
            if (!edge) {
                edge = static_cast<std::uint32_t>(edges.size());
                table.insert(hash, *edge);
                edges.push_back(
                    {.first_index = static_cast<std::uint32_t>(indices.size()),
                     .degree = walk.degree(),
                     .collapsed = std::equal(curve.begin() + 1, curve.end(), curve.begin())});
                indices.insert(indices.end(), curve.begin(), curve.end());
            }
            ++edges[*edge].uses;
            patch.sides[side] = {*edge, reversed};
        }
    }
    return edges;
}

class ElevationMatcher {
public:
    ElevationMatcher(std::span<const glm::dvec3> points, std::span<const std::uint32_t> indices,
                     std::span<const Edge> edges)
        : points_(points), indices_(indices), edges_(edges) {}

    /// For each edge, the edge of lowest degree that is the same curve, and its direction.
    [[nodiscard]] std::vector<Side> lowest_equivalents() const {
        std::vector<Side> lowest(edges_.size());
        std::vector<Candidate> candidates;
        for (std::uint32_t edge = 0; edge < edges_.size(); ++edge) {
            lowest[edge] = {edge, false};
            if (!edges_[edge].collapsed) {
                candidates.push_back(describe(edge));
            }
        }
        std::sort(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) {
            return std::tie(a.corners, a.key) < std::tie(b.corners, b.key);
        });
        for (std::size_t i = 0; i < candidates.size(); ++i) {
            const Candidate& a = candidates[i];
            const std::size_t end = std::min(candidates.size(), i + 1 + max_rivals);
            for (std::size_t j = i + 1; j < end && candidates[j].corners == a.corners &&
                                        candidates[j].key - a.key <= 2 * a.tolerance;
                 ++j) {
                compare(a, candidates[j], lowest);
                compare(candidates[j], a, lowest);
            }
        }
        // An edge may have matched a second one that, only just, matched a third.
        for (Side& side : lowest) {
            while (lowest[side.edge].edge != side.edge) {
                side = {lowest[side.edge].edge, side.reversed != lowest[side.edge].reversed};
            }
        }
        return lowest;
    }

private:
    // Keeps the search linear even if a crowd of edges all but coincide.
    static constexpr std::size_t max_rivals = std::size_t{2} * limits::max_degree;

    struct Candidate {
        std::pair<std::uint32_t, std::uint32_t> corners;
        double key;  // Elevation and reversal keep the mean control point; this projects it.
        double tolerance;
        std::uint32_t edge;
    };

    [[nodiscard]] std::span<const std::uint32_t> indices_of(std::uint32_t edge) const {
        return indices_.subspan(edges_[edge].first_index, edges_[edge].degree + 1);
    }

    [[nodiscard]] Curve curve_of(std::uint32_t edge) const {
        Curve curve;
        for (const std::uint32_t index : indices_of(edge)) {
            curve.push_back(points_[index]);
        }
        return curve;
    }

    [[nodiscard]] Candidate describe(std::uint32_t edge) const {
        const auto curve = indices_of(edge);
        glm::dvec3 sum(0);
        double length = 0;
        for (std::size_t i = 1; i < curve.size(); ++i) {
            sum += points_[curve[i]] - points_[curve[0]];
            length += glm::distance(points_[curve[i]], points_[curve[i - 1]]);
        }
        const glm::dvec3 oblique(0.36, 0.48, 0.8);
        return {{curve.front(), curve.back()},
                glm::dot(sum, oblique) / static_cast<double>(curve.size()),
                elevation_tolerance * length,
                edge};
    }

    void compare(const Candidate& low, const Candidate& high, std::vector<Side>& lowest) const {
        if (edges_[low.edge].degree >= edges_[lowest[high.edge].edge].degree) {
            return;
        }
        const Curve wanted = curve_of(high.edge);
        Curve elevated = curve_of(low.edge);
        while (elevated.size() < wanted.size()) {
            elevated = elevate_degree(elevated);
        }
        const auto near = [&](const glm::dvec3& a, const glm::dvec3& b) {
            return glm::distance(a, b) <= low.tolerance;
        };
        if (std::equal(wanted.begin(), wanted.end(), elevated.begin(), near)) {
            lowest[high.edge] = {low.edge, false};
        } else if (std::equal(wanted.begin(), wanted.end(), elevated.rbegin(), near)) {
            lowest[high.edge] = {low.edge, true};
        }
    }

    std::span<const glm::dvec3> points_;
    std::span<const std::uint32_t> indices_;
    std::span<const Edge> edges_;
};

/// Keeps only the edges that are their own lowest equivalent, and points every side at those.
std::vector<Edge> merge_edges(std::span<const Edge> edges, std::span<const Side> lowest,
                              std::span<Patch> patches) {
    std::vector<Edge> kept;
    std::vector<std::uint32_t> renumbered(edges.size());
    for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
        if (lowest[edge].edge == edge) {
            renumbered[edge] = static_cast<std::uint32_t>(kept.size());
            kept.push_back(edges[edge]);
            kept.back().uses = 0;
        }
    }
    for (Patch& patch : patches) {
        for (Side& side : patch.sides) {
            const Side& target = lowest[side.edge];
            side = {renumbered[target.edge], side.reversed != target.reversed};
            ++kept[side.edge].uses;
        }
    }
    return kept;
}

}  // namespace

std::vector<Edge> find_shared_edges(std::span<const glm::dvec3> points, std::span<Patch> patches,
                                    std::vector<std::uint32_t>& indices) {
    std::vector<Edge> edges = match_equal_sides(patches, indices);
    if (std::all_of(edges.begin(), edges.end(),
                    [&](const Edge& edge) { return edge.degree == edges.front().degree; })) {
        return edges;
    }
    return merge_edges(edges, ElevationMatcher(points, indices, edges).lowest_equivalents(),
                       patches);
}

}  // namespace patchloom
