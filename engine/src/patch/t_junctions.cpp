// A cut runs right across its patch, so it goes on through the neighbour on the far side, and so on
// until it meets an open edge or itself. Then every side lies on one whole edge again.
#include <algorithm>
#include <map>
#include <set>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "patch/edge_users.hpp"
#include "patch/mending.hpp"
#include "patch/point_tree.hpp"
#include "patch/rational_net.hpp"

namespace patchloom {
namespace {

struct Cut {
    std::uint32_t edge;
    double t;
};

/// For each corner, the directions in which open edges leave it.
using Departures = std::map<std::uint32_t, std::vector<glm::dvec3>>;

Departures departures_of(const PatchSet& set) {
    Departures departures;
    const auto add = [&](auto first, auto last) {
        const auto next = std::find_if(first, last, [&](std::uint32_t i) { return i != *first; });
        departures[*first].push_back(glm::normalize(set.points()[*next] - set.points()[*first]));
    };
    for (const Edge& edge : set.edges()) {
        if (is_open(edge)) {
            add(set.curve(edge).begin(), set.curve(edge).end());
            add(set.curve(edge).rbegin(), set.curve(edge).rend());
        }
    }
    return departures;
}

class JunctionFinder {
public:
    JunctionFinder(const PatchSet& set, double reach)
        : set_(set),
          reach_(reach),
          departures_(departures_of(set)),
          tree_(set.points(), corners()) {}

    void find(std::uint32_t edge, std::vector<Cut>& cuts) const {
        const auto indices = set_.curve(set_.edges()[edge]);
        const Search search{set_.points()[indices.front()], set_.points()[indices.back()]};
        const BezierCurve curve = curve_of(set_, set_.edges()[edge], search.start);
        std::map<std::uint32_t, double> near;
        narrow(search, curve, 0, 1, near);
        for (auto [corner, t] : near) {
            const glm::dvec3 target = set_.points()[corner] - search.start;
            CurvePoint point = evaluate(curve, t);
            for (int step = 0; step < 4 && point.derivative != glm::dvec3(0); ++step) {
                t += glm::dot(target - point.position, point.derivative) /
                     glm::dot(point.derivative, point.derivative);
                point = evaluate(curve, t = std::clamp(t, 0.0, 1.0));
            }
            if (glm::distance(point.position, target) <= reach_ &&
                runs_along(corner, point.derivative)) {
                cuts.push_back({edge, t});
            }
        }
    }

private:
    struct Search {
        glm::dvec3 start;
        glm::dvec3 end;
    };

    [[nodiscard]] std::vector<std::uint32_t> corners() const {
        std::vector<std::uint32_t> indices;
        for (const auto& entry : departures_) {
            indices.push_back(entry.first);
        }
        return indices;
    }

    /// Halves the curve while any corner is near it, down to pieces about as long as the reach.
    void narrow(const Search& search, const BezierCurve& piece, double from, double to,
                std::map<std::uint32_t, double>& near) const {
        Box box{projected(piece.front()), projected(piece.front())};
        for (const Homogeneous& point : piece) {
            box = {glm::min(box.min, projected(point)), glm::max(box.max, projected(point))};
        }
        const bool small = box.diagonal() <= 4 * reach_ || to - from < 1e-14;
        const auto is_new = [&](std::uint32_t corner) {
            const glm::dvec3& point = set_.points()[corner];
            if (glm::distance(point, search.start) <= 2 * reach_ ||
                glm::distance(point, search.end) <= 2 * reach_ || near.contains(corner)) {
                return false;
            }
            if (small) {
                near[corner] = (from + to) / 2;
            }
            return !small;
        };
        if (tree_.any_in({search.start + box.min - reach_, search.start + box.max + reach_},
                         is_new)) {
            for (const double half : {0.0, 0.5}) {
                BezierCurve part = piece;
                restrict_to(part, half, half + 0.5);
                narrow(search, part, glm::mix(from, to, half), glm::mix(from, to, half + 0.5),
                       near);
            }
        }
    }

    /// A corner that merely touches an edge is no junction.
    [[nodiscard]] bool runs_along(std::uint32_t corner, const glm::dvec3& tangent) const {
        const std::vector<glm::dvec3>& ways = departures_.at(corner);
        return std::any_of(ways.begin(), ways.end(), [&](const glm::dvec3& way) {
            return glm::length(glm::cross(way, tangent)) < 0.05 * glm::length(tangent);
        });
    }

    const PatchSet& set_;
    double reach_;
    Departures departures_;
    PointTree tree_;
};

/// For each patch that is cut, where: in u, then in v.
using PatchCuts = std::map<std::uint32_t, std::array<std::set<double>, 2>>;

/// Nothing, if that makes more than `budget` new patches.
PatchCuts spread_cuts(const PatchSet& set, std::vector<Cut> pending, double reach,
                      std::size_t budget) {
    const EdgeUsers users(set);
    PatchCuts cuts;
    std::size_t added = 0;
    while (!pending.empty() && added <= budget) {
        const Cut cut = pending.back();
        pending.pop_back();
        const Edge& edge = set.edges()[cut.edge];
        const double speed =
            glm::length(evaluate(curve_of(set, edge, set.origin()), cut.t).derivative);
        const double same = std::clamp(2 * reach / speed, 1e-9, 1e-3);
        for (const auto [number, side] : users.of(cut.edge)) {
            const Patch& patch = set.patches()[number];
            const auto flipped = [&](std::uint32_t k, double t) {
                return patch.sides[k].reversed != (k >= 2) ? 1 - t : t;
            };
            const double t = flipped(side, cut.t);
            std::set<double>& known = cuts[number][side % 2];
            if (known.lower_bound(t - same) == known.upper_bound(t + same)) {
                known.insert(t);
                added += cuts[number][1 - side % 2].size() + 1;
                const std::uint32_t far = (side + 2) % side_count;
                if (!set.edges()[patch.sides[far].edge].collapsed) {
                    pending.push_back({patch.sides[far].edge, flipped(far, t)});
                }
            }
        }
    }
    return added <= budget ? cuts : PatchCuts();
}

void append_pieces(const PatchSet& set, const Patch& patch, std::array<std::set<double>, 2> cuts,
                   std::vector<BezierPatch>& pieces) {
    const RationalNet net(set, patch);
    cuts[0].insert(1);
    cuts[1].insert(1);
    glm::dvec2 from(0);
    for (const double v : cuts[1]) {
        for (const double u : cuts[0]) {
            pieces.push_back(net.part(from, {u, v}).to_patch(part_of(patch.domain, from, {u, v})));
            from.x = u;
        }
        from = {0, v};
    }
}

}  // namespace

std::vector<BezierPatch> cut_at_t_junctions(const PatchSet& set, double reach,
                                            std::size_t most_patches, bool& endless) {
    const JunctionFinder finder(set, reach);
    std::vector<Cut> junctions;
    for (std::uint32_t edge = 0; edge < set.edges().size(); ++edge) {
        if (is_open(set.edges()[edge])) {
            finder.find(edge, junctions);
        }
    }
    std::erase_if(junctions, [](const Cut& cut) { return !(cut.t > 1e-9 && cut.t < 1 - 1e-9); });
    if (junctions.empty()) {
        return {};
    }
    const PatchCuts cuts = spread_cuts(set, junctions, reach, most_patches - set.patches().size());
    endless = cuts.empty();
    std::vector<BezierPatch> pieces;
    for (std::uint32_t number = 0; number < set.patches().size() && !endless; ++number) {
        if (cuts.contains(number)) {
            append_pieces(set, set.patches()[number], cuts.at(number), pieces);
        } else {
            pieces.push_back(bezier_patch(set, set.patches()[number]));
        }
    }
    return pieces;
}

}  // namespace patchloom
