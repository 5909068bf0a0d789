// Sides match when they list the same points, with weights in proportion. Those left open also
// match when they join the same corners and one, elevated if need be, lies close to the other.
#include "patch/shared_edges.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include <glm/geometric.hpp>

#include "core/cancellation.hpp"
#include "core/index_table.hpp"
#include "core/size_checks.hpp"
#include "patch/mending.hpp"
#include "patch/side_walk.hpp"
#include "spline/bezier.hpp"

namespace patchloom {
namespace {

// Of the edge's length, and of a weight. Elevation makes thirds and fifths, which files round to
// about six digits.
constexpr double elevation_tolerance = 1e-5;

/// A side's control points, in the direction whose indices sort first, so that both directions
/// meet.
struct SideCurve {
    void load(const detail::PatchSetData& data, const Patch& patch, std::uint32_t side) {
        const SideWalk walk(patch, side);
        indices.resize(walk.degree() + 1);
        weights.resize(data.weights.empty() ? 0 : indices.size());
        for (std::uint32_t i = 0; i < indices.size(); ++i) {
            indices[i] = data.indices[patch.first_index + walk.at(i)];
        }
        for (std::uint32_t i = 0; i < weights.size(); ++i) {
            weights[i] = data.weights[patch.first_index + walk.at(i)];
        }
        collapsed = std::ranges::adjacent_find(indices, std::not_equal_to()) == indices.end();
        reversed = std::lexicographical_compare(indices.rbegin(), indices.rend(), indices.begin(),
                                                indices.end());
        if (reversed) {
            std::reverse(indices.begin(), indices.end());
            std::reverse(weights.begin(), weights.end());
        }
        hash = std::accumulate(indices.begin(), indices.end(), std::uint64_t{indices.size()},
                               hash_combine);
    }

    [[nodiscard]] bool is(const detail::PatchSetData& data, const Edge& edge) const {
        if (edge.degree + 1 != indices.size() ||
            !std::equal(indices.begin(), indices.end(), &data.indices[edge.first_index])) {
            return false;
        }
        const auto in_proportion = [&](double own, double other) {
            return std::abs(own / weights[0] * data.weights[edge.first_index] / other - 1) < 1e-9;
        };
        return collapsed || weights.empty() ||
               std::equal(weights.begin(), weights.end(), &data.weights[edge.first_index],
                          in_proportion);
    }

    std::vector<std::uint32_t> indices;
    std::vector<double> weights;
    std::uint64_t hash = 0;
    bool collapsed = false;
    bool reversed = false;
};

void match_equal_sides(detail::PatchSetData& data) {
    IndexTable table(side_count * data.patches.size());
    data.edges.reserve(side_count * data.patches.size());  // So that it is never copied.
    std::array<SideCurve, side_count> curves;
    for (Patch& patch : data.patches) {
        cancellation_point();
        for (std::uint32_t side = 0; side < side_count; ++side) {
            curves[side].load(data, patch, side);
            table.prefetch(curves[side].hash);
        }
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const SideCurve& curve = curves[side];
            auto edge = table.find(
                curve.hash, [&](std::uint32_t known) { return curve.is(data, data.edges[known]); });
            if (!edge) {
                edge = static_cast<std::uint32_t>(data.edges.size());
                table.insert(curve.hash, *edge);
                data.edges.push_back(
                    {.first_index = static_cast<std::uint32_t>(data.indices.size()),
                     .degree = static_cast<std::uint32_t>(curve.indices.size() - 1),
                     .collapsed = curve.collapsed,
                     .rational = !curve.collapsed && weights_differ(curve.weights)});
                data.indices.insert(data.indices.end(), curve.indices.begin(), curve.indices.end());
                data.weights.insert(data.weights.end(), curve.weights.begin(), curve.weights.end());
            }
            ++data.edges[*edge].uses;
            patch.sides[side] = {*edge, curve.reversed};
        }
    }
}

/// An arc and a polynomial that was fitted to it have the same points, from different nets.
bool keep_pace(const BezierCurve& a, const BezierCurve& b, double tolerance) {
    const std::size_t steps = 2 * a.size();
    for (std::size_t step = 1; step < steps; ++step) {
        const double t = static_cast<double>(step) / static_cast<double>(steps);
        if (glm::distance(evaluate(a, t).position, evaluate(b, t).position) > tolerance) {
            return false;
        }
    }
    return true;
}

class NearMatcher {
public:
    NearMatcher(const detail::PatchSetData& data, double reach) : data_(data), reach_(reach) {}

    /// For each edge, the edge of lowest degree that is the same curve, and its direction.
    [[nodiscard]] std::vector<Side> lowest_equivalents() const {
        std::vector<Side> lowest(data_.edges.size());
        std::vector<Candidate> candidates;
        for (std::uint32_t edge = 0; edge < lowest.size(); ++edge) {
            lowest[edge] = {edge, false};
            if (is_open(data_.edges[edge])) {
                const auto curve = indices_of(edge);
                candidates.push_back(
                    {std::minmax(curve.front(), curve.back()), data_.edges[edge].degree, edge});
            }
        }
        std::sort(candidates.begin(), candidates.end());
        for (std::size_t i = 0; i < candidates.size(); ++i) {
            cancellation_point();
            const std::size_t end = std::min(candidates.size(), i + 1 + max_rivals);
            for (std::size_t j = i + 1; j < end && candidates[j].corners == candidates[i].corners;
                 ++j) {
                compare(candidates[i].edge, candidates[j].edge, lowest);
            }
        }
        return lowest;
    }

private:
    // Keeps the search linear even if a crowd of open edges join the same corners.
    static constexpr std::size_t max_rivals = 256;

    struct Candidate {
        std::pair<std::uint32_t, std::uint32_t> corners;
        std::uint32_t degree;
        std::uint32_t edge;

        bool operator<(const Candidate& other) const {
            return std::tie(corners, degree, edge) <
                   std::tie(other.corners, other.degree, other.edge);
        }
    };

    [[nodiscard]] std::span<const std::uint32_t> indices_of(std::uint32_t edge) const {
        return {&data_.indices[data_.edges[edge].first_index],
                std::size_t{data_.edges[edge].degree} + 1};
    }

    [[nodiscard]] BezierCurve curve_from(std::uint32_t number, const glm::dvec3& anchor) const {
        const Edge& edge = data_.edges[number];
        BezierCurve curve;
        for (std::uint32_t i = edge.first_index; i <= edge.first_index + edge.degree; ++i) {
            curve.push_back(lifted(data_.points[data_.indices[i]] - anchor,
                                   edge.rational ? data_.weights[i] : 1));
        }
        return curve;
    }

    void compare(std::uint32_t low, std::uint32_t high, std::vector<Side>& lowest) const {
        if (lowest[low].edge != low || lowest[high].edge != high) {
            return;
        }
        const glm::dvec3& anchor = data_.points[indices_of(low).front()];
        const BezierCurve wanted = curve_from(high, anchor);
        BezierCurve curve = curve_from(low, anchor);
        double length = 0;
        for (std::size_t i = 1; i < curve.size(); ++i) {
            length += glm::distance(projected(curve[i - 1]), projected(curve[i]));
        }
        double tolerance = std::min(reach_, most_local_shift * length);
        while (curve.size() < wanted.size()) {
            curve = elevate_degree(curve);
            tolerance = std::max(tolerance, elevation_tolerance * length);
        }
        const double weight_tolerance = std::max(tolerance / length, elevation_tolerance);
        const bool is_rational = data_.edges[low].rational != data_.edges[high].rational;
        for (const bool reversed : {false, true}) {
            const auto near = [&](const Homogeneous& a, const Homogeneous& b) {
                return glm::distance(projected(a), projected(b)) <= tolerance &&
                       std::abs(a.w / curve[0].w * wanted[0].w / b.w - 1) <= weight_tolerance;
            };
            if (std::equal(curve.begin(), curve.end(), wanted.begin(), near) ||
                (is_rational && keep_pace(curve, wanted, tolerance))) {
                lowest[high] = {low, reversed};
                return;
            }
            std::reverse(curve.begin(), curve.end());
        }
    }

    const detail::PatchSetData& data_;
    double reach_;
};

/// Keeps only the edges that are their own lowest equivalent, and points every side at those.
void merge_edges(detail::PatchSetData& data, std::span<const Side> lowest) {
    std::vector<std::uint32_t> renumbered(data.edges.size());
    std::uint32_t count = 0;
    for (std::uint32_t edge = 0; edge < data.edges.size(); ++edge) {
        cancellation_point();
        if (lowest[edge].edge == edge) {
            renumbered[edge] = count;
            data.edges[count] = data.edges[edge];
            data.edges[count++].uses = 0;
        }
    }
    data.edges.resize(count);
    for (Patch& patch : data.patches) {
        for (Side& side : patch.sides) {
            const Side& target = lowest[side.edge];
            side = {renumbered[target.edge], side.reversed != target.reversed};
            ++data.edges[side.edge].uses;
        }
    }
}

}  // namespace

void find_shared_edges(detail::PatchSetData& data, double reach) {
    match_equal_sides(data);
    if (std::ranges::any_of(data.edges, is_open)) {
        merge_edges(data, NearMatcher(data, reach).lowest_equivalents());
    }
}

}  // namespace patchloom
