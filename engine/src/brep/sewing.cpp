// Ends of open edges that are near each other become one vertex. Each open edge is split at every
// such vertex that lies on it. Pieces between the same vertices that also run together then become
// one edge.
#include <algorithm>
#include <map>
#include <numeric>

#include "brep/curve_fit.hpp"
#include "brep/steps.hpp"
#include "core/parallel.hpp"
#include "patch/point_tree.hpp"

namespace patchloom::brep {
namespace {

struct Match {
    std::uint32_t edge;
    bool is_opposed;
};

/// Whether `own` runs against `other`, if the two run together at all.
std::optional<bool> runs_against(const TrimmedCurve& own, const TrimmedCurve& other, double reach) {
    std::array<double, 5> places{};
    std::size_t count = 0;
    for (const double share : {0.5, 0.3, 0.7, 0.1, 0.9}) {
        const glm::dvec3 point = other.along(share);
        places[count] = own.nearest(point);
        if (!(glm::distance(own.at(places[count++]), point) <= reach)) {
            return std::nullopt;
        }
    }
    return places[1] > places[2];
}

/// A pcurve of `own`, by the parameter of an edge that runs with it.
TrimmedCurve follow(const TrimmedCurve& pcurve, const Edge& own, const TrimmedCurve& other,
                    bool is_opposed, double reach) {
    const auto expected = [&](double share) { return is_opposed ? 1 - share : share; };
    const double slip = 0.02 * reach;
    if (std::ranges::all_of(std::array{0.0, 0.13, 0.37, 0.5, 0.71, 0.94, 1.0}, [&](double share) {
            return glm::distance(own.curve.along(expected(share)), other.along(share)) <= slip;
        })) {
        return (is_opposed ? pcurve.reversed() : pcurve).over(other.start(), other.end());
    }
    const Extent box = pcurve.extent();
    const glm::dvec3 tolerance = glm::max(box.max - box.min, 1e-2 * box.size()) *
                                 std::clamp(slip / own.curve.extent().size(), 1e-7, 1e-3);
    const auto at = [&](double t) {
        const double share = expected((t - other.start()) / (other.end() - other.start()));
        const double found = (own.curve.nearest(other.at(t)) - own.curve.start()) /
                             (own.curve.end() - own.curve.start());
        // The ends of a closed edge are one point, so they are told apart by the other's.
        const bool is_end = share <= 0 || share >= 1 ||
                            (own.vertices[0] == own.vertices[1] && std::abs(found - share) > 0.9);
        return FitSample{pcurve.along(is_end ? std::round(share) : found), tolerance};
    };
    return fit_curve(at, other.breaks());
}

class Sewer {
public:
    Sewer(Draft& draft, double reach, const std::vector<bool>& may_sew)
        : draft_(draft), body_(draft.body), reach_(reach), may_sew_(may_sew) {}

    void sew() {
        find_open_edges();
        if (open_.empty()) {
            return;
        }
        const std::vector<std::uint32_t> vertices = gather_vertices();
        split_at(PointTree(body_.vertices, vertices));
        find_open_edges();
        take_matches(find_matches());
    }

private:
    void find_open_edges() {
        const EdgeUses uses(body_);
        open_.clear();
        for (std::uint32_t edge = 0; edge < body_.edges.size(); ++edge) {
            if (uses[edge].size() == 1 && !body_.edges[edge].is_point &&
                may_sew_[uses[edge][0].face]) {
                open_.push_back(edge);
            }
        }
    }

    /// One gathers only what is near itself, so that no chain of them collapses.
    std::vector<std::uint32_t> gather_vertices() {
        std::vector<std::uint32_t> ends;
        for (const std::uint32_t edge : open_) {
            ends.insert(ends.end(), {body_.edges[edge].vertices[0], body_.edges[edge].vertices[1]});
        }
        std::ranges::sort(ends);
        ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
        const PointTree tree(body_.vertices, ends);
        DisjointSets same(body_.vertices.size());
        std::vector<std::uint32_t> kept;
        for (const std::uint32_t end : ends) {
            if (same.find(end) != end) {
                continue;
            }
            const glm::dvec3& point = body_.vertices[end];
            tree.any_in({point - reach_, point + reach_}, [&](std::uint32_t other) {
                if (other > end && same.find(other) == other &&
                    glm::distance(point, body_.vertices[other]) <= reach_) {
                    same.join(end, other);
                }
                return false;
            });
            kept.push_back(end);
        }
        for (Edge& edge : body_.edges) {
            edge.is_point |= edge.vertices[0] != edge.vertices[1] &&
                             same.find(edge.vertices[0]) == same.find(edge.vertices[1]) &&
                             edge.curve.extent().size() <= 4 * reach_;
        }
        body_.merge_vertices(same);
        return kept;
    }

    void split_at(const PointTree& vertices) {
        std::vector<std::map<double, std::uint32_t, std::greater<>>> stops(open_.size());
        for_each(open_.size(), [&](std::size_t i) {
            const Edge& edge = body_.edges[open_[i]];
            const Extent box = edge.curve.extent();
            vertices.any_in({box.min - reach_, box.max + reach_}, [&](std::uint32_t vertex) {
                if (vertex != edge.vertices[0] && vertex != edge.vertices[1] && !edge.is_point) {
                    const double t = edge.curve.nearest(body_.vertices[vertex]);
                    if (glm::distance(edge.curve.at(t), body_.vertices[vertex]) <= reach_) {
                        stops[i].emplace(t, vertex);
                    }
                }
                return false;
            });
        });
        for (std::size_t i = 0; i < open_.size(); ++i) {
            for (const auto& [t, vertex] : stops[i]) {
                const TrimmedCurve& curve = body_.edges[open_[i]].curve;
                if (t > curve.parameter(1e-6) && t < curve.parameter(1 - 1e-6)) {
                    draft_.split_edge(open_[i], t, vertex);
                }
            }
        }
        draft_.update_all();
    }

    std::vector<std::optional<Match>> find_matches() {
        constexpr std::size_t most_rivals = 64;
        const auto ends = [&](std::uint32_t edge) {
            const auto [a, b] = body_.edges[edge].vertices;
            return std::pair(std::min(a, b), std::max(a, b));
        };
        std::ranges::stable_sort(open_, {}, ends);
        std::vector<std::size_t> starts;
        for (std::size_t i = 0; i <= open_.size(); ++i) {
            if (i == 0 || i == open_.size() || ends(open_[i]) != ends(open_[i - 1])) {
                starts.push_back(i);
            }
        }
        std::vector<std::optional<Match>> matches(body_.edges.size());
        for_each(starts.size() - 1, [&](std::size_t group) {
            std::vector<std::uint32_t> rivals;
            for (std::size_t i = starts[group]; i < starts[group + 1]; ++i) {
                std::optional<Match>& match = matches[open_[i]];
                for (std::size_t k = 0; k < rivals.size() && !match; ++k) {
                    if (const auto is_opposed = runs_against(
                            body_.edges[open_[i]].curve, body_.edges[rivals[k]].curve, reach_)) {
                        match = {rivals[k], *is_opposed};
                    }
                }
                if (!match && rivals.size() < most_rivals) {
                    rivals.push_back(open_[i]);
                }
            }
        });
        return matches;
    }

    void take_matches(const std::vector<std::optional<Match>>& matches) {
        draft_.for_each_face([&](std::uint32_t face) {
            const SurfaceMap& map = draft_.map(face);
            for_each_coedge(body_.faces[face], [&](Coedge& coedge) {
                if (const std::optional<Match>& match = matches[coedge.edge]) {
                    const Edge& own = body_.edges[coedge.edge];
                    const Edge& other = body_.edges[match->edge];
                    const bool is_opposed = own.vertices[0] == own.vertices[1]
                                                ? match->is_opposed
                                                : own.vertices[0] != other.vertices[0];
                    coedge = {match->edge, coedge.is_backward != is_opposed,
                              map.surface().as<Plane>() != nullptr
                                  ? project(other.curve, map, draft_.precision(face)).pcurve
                                  : follow(coedge.trim(), own, other.curve, is_opposed, reach_)};
                }
            });
        });
    }

    void for_each(std::size_t count, const std::function<void(std::size_t)>& step) const {
        parallel_for(count, 32, draft_.work.threads, [&](std::size_t first, std::size_t last) {
            draft_.work.stop_if_cancelled();
            for (std::size_t i = first; i < last; ++i) {
                step(i);
            }
        });
    }

    Draft& draft_;
    Brep& body_;
    double reach_;
    const std::vector<bool>& may_sew_;  // For each face.
    std::vector<std::uint32_t> open_;
};

}  // namespace

// What fits well is sewn first, so that a face narrower than the reach keeps both of its sides.
void sew(Draft& draft, double reach) {
    const Brep& body = draft.body;
    // A sheet whose faces share edges in its file has the openings that it was meant to have.
    std::vector<bool> may_be_rough(body.faces.size(), true);
    const EdgeUses uses(body);
    bool has_open_edge = false;
    for (std::size_t edge = 0; edge < body.edges.size(); ++edge) {
        has_open_edge |= uses[edge].size() == 1 && !body.edges[edge].is_point;
        for (const EdgeUse& use : uses[edge]) {
            if (uses[edge].front().face != uses[edge].back().face &&
                !body.shells[body.faces[use.face].shell].solid) {
                may_be_rough[use.face] = false;
            }
        }
    }
    if (!has_open_edge) {
        return;
    }
    const std::vector all(body.faces.size(), true);
    const double fine = std::max(reach / 32, 3 * draft.resolution());
    Sewer(draft, fine, all).sew();
    if (const double stated = std::min(body.uncertainty, reach); stated > 2 * fine) {
        Sewer(draft, stated, all).sew();
    }
    if (reach > fine) {
        Sewer(draft, reach, may_be_rough).sew();
    }
}

}  // namespace patchloom::brep
