#include <algorithm>
#include <map>
#include <numbers>

#include "brep/end_pairs.hpp"
#include "brep/loops.hpp"
#include "brep/steps.hpp"

namespace patchloom::brep {
namespace {

/// Of a face's size. A wider gap between two coedges is taken for an edge that is missing.
constexpr double widest_joint = 5e-3;

double gap_after(const Brep& body, const Loop& loop, std::size_t i) {
    return glm::distance(body.vertices[body.head(loop[i])],
                         body.vertices[body.tail(loop[(i + 1) % loop.size()])]);
}

double total_gap(const Brep& body, std::span<const Loop> loops) {
    double sum = 0;
    for (const Loop& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            sum += gap_after(body, loop, i);
        }
    }
    return sum;
}

/// In the same order, each turned to start nearest to where the last ends.
Loop turned_in_order(const Brep& body, Loop loop, bool turns_first) {
    loop[0].is_backward ^= turns_first;
    for (std::size_t i = 1; i < loop.size(); ++i) {
        const double before = gap_after(body, loop, i - 1);
        loop[i].is_backward ^= true;
        loop[i].is_backward ^= gap_after(body, loop, i - 1) >= before;
    }
    return loop;
}

std::vector<Loop> nearest_ends_joined(const Brep& body, const Loop& loop, double reach) {
    std::vector<glm::dvec3> ends;
    for (const Coedge& coedge : loop) {
        ends.insert(ends.end(),
                    {body.vertices[body.tail(coedge)], body.vertices[body.head(coedge)]});
    }
    const std::vector<std::uint32_t> partners =
        pair_ends(ends, reach, [](std::uint32_t, std::uint32_t) { return true; });
    return std::ranges::count(partners, unpaired) > 0 ? std::vector<Loop>(1, loop)
                                                      : loops_through(loop, partners);
}

/// The file's own order stands, unless another leaves far smaller gaps.
std::vector<Loop> best_order(const Brep& body, const Loop& given, double face_size) {
    std::vector<Loop> best(1, given);
    double least = total_gap(body, best);
    Loop backward = given;
    std::ranges::reverse(backward);
    for (std::vector<Loop>& other : std::array<std::vector<Loop>, 4>{
             {std::vector<Loop>(1, backward),
              std::vector<Loop>(1, turned_in_order(body, given, false)),
              std::vector<Loop>(1, turned_in_order(body, given, true)),
              nearest_ends_joined(body, given, 2 * face_size)}}) {
        if (const double gap = total_gap(body, other); gap < least / 4) {
            least = gap;
            best = std::move(other);
        }
    }
    return best;
}

/// Whether it goes out and back along the same edges.
bool is_slit(const Loop& loop) {
    std::vector<const Coedge*> out;
    for (std::size_t i = 0; i < loop.size() && loop.size() % 2 == 0; ++i) {
        if (!out.empty() && out.back()->edge == loop[i].edge &&
            out.back()->is_backward != loop[i].is_backward) {
            out.pop_back();
        } else {
            out.push_back(&loop[i]);
        }
    }
    return out.empty() && loop.size() % 2 == 0;
}

/// Whether it is nowhere wider than this. Sewing then joins its neighbours to each other.
bool is_thinner_than(double width, const Brep& body, const Loop& loop) {
    const auto curve = [&](const Coedge& coedge) -> const TrimmedCurve& {
        return body.edges[coedge.edge].curve;
    };
    if (std::ranges::all_of(
            loop, [&](const Coedge& c) { return curve(c).kind() == TrimmedCurve::Kind::line; })) {
        glm::dvec3 area(0);
        double length = 0;
        for (const Coedge& coedge : loop) {
            const glm::dvec3& from = body.vertices[body.tail(coedge)];
            const glm::dvec3 side = body.vertices[body.head(coedge)] - from;
            area += glm::abs(glm::cross(from - body.vertices[body.tail(loop[0])], side));
            length += glm::length(side);
        }
        return 2 * glm::length(area) <= width * length;
    }
    return loop.size() == 2 && std::ranges::all_of(std::array{0.5, 0.2, 0.8}, [&](double share) {
               const glm::dvec3 point = curve(loop[0]).along(share);
               return glm::distance(curve(loop[1]).at(curve(loop[1]).nearest(point)), point) <=
                      width;
           });
}

/// Some writers swap an edge's two vertices. Its loops then run along it the wrong way, and an arc
/// goes the long way round. This counts, for each edge, the uses that had to be turned.
class TurnedUses {
public:
    explicit TurnedUses(const Brep& body) : uses_(body.edges.size()), turns_(uses_.size()) {}

    void compare(const Loop& given, std::span<const Loop> mended) {
        std::map<std::uint32_t, bool> directions;
        std::ranges::for_each(given, [&](const Coedge& c) { directions[c.edge] = c.is_backward; });
        for (const Loop& loop : mended) {
            std::ranges::for_each(loop, [&](const Coedge& c) {
                turns_[c.edge] += directions[c.edge] != c.is_backward ? 1 : 0;
            });
        }
    }
    void count(const Loop& given) {
        std::ranges::for_each(given, [&](const Coedge& c) { ++uses_[c.edge]; });
    }

    void take_short_ways(Brep& body) const {
        std::vector<bool> is_swapped(uses_.size());
        for (std::size_t i = 0; i < uses_.size(); ++i) {
            Edge& edge = body.edges[i];
            const double rest = 2 * std::numbers::pi - (edge.curve.end() - edge.curve.start());
            is_swapped[i] = uses_[i] > 1 && turns_[i] == uses_[i] &&
                            edge.curve.kind() == TrimmedCurve::Kind::ellipse && rest > 1e-6 &&
                            rest < 0.999 * std::numbers::pi;
            if (is_swapped[i]) {
                edge = {edge.curve.part(edge.curve.end(), edge.curve.end() + rest),
                        {edge.vertices[1], edge.vertices[0]}};
            }
        }
        for (Face& face : body.faces) {
            for_each_coedge(face, [&](Coedge& coedge) {
                if (is_swapped[coedge.edge]) {
                    coedge = {coedge.edge, !coedge.is_backward};
                }
            });
        }
    }

private:
    std::vector<int> uses_;
    std::vector<int> turns_;
};

}  // namespace

void connect_loops(Draft& draft) {
    Brep& body = draft.body;
    DisjointSets same(body.vertices.size());
    TurnedUses turned(body);
    draft.for_each_face_in_turn([&](std::uint32_t i) {
        Face& face = body.faces[i];
        const double reach = std::max(widest_joint * draft.face_sizes[i],
                                      std::min(body.uncertainty, 0.1 * draft.face_sizes[i]));
        face.keeps_boundary |= face.loops.empty();
        for (Loop& given : std::exchange(face.loops, {})) {
            std::erase_if(given, [&](const Coedge& c) { return body.edges[c.edge].is_point; });
            turned.count(given);
            std::vector<Loop> loops;
            if (total_gap(body, {&given, 1}) > meeting_share * draft.face_sizes[i]) {
                loops = best_order(body, given, draft.face_sizes[i]);
                turned.compare(given, loops);
            } else {
                loops.push_back(std::move(given));
            }
            for (Loop& loop : loops) {
                for (std::size_t k = 0; k < loop.size(); ++k) {
                    if (gap_after(body, loop, k) <= reach) {
                        same.join(body.head(loop[k]), body.tail(loop[(k + 1) % loop.size()]));
                    }
                }
                // Two edges that are all but one may be the two sides of a seam.
                if (!draft.map(i).is_closed() && draft.map(i).poles().size() < 2 &&
                    total_gap(body, {&loop, 1}) <= reach &&
                    is_thinner_than(2 * draft.resolution(), body, loop)) {
                    continue;
                }
                if (!is_slit(loop)) {
                    face.loops.push_back(std::move(loop));
                } else if (!loop.empty() && draft.map(i).is_closed()) {
                    // All that is left of the boundary of a whole sphere is its seam.
                    face.keeps_boundary |= std::ranges::any_of(loop, [&](const Coedge& coedge) {
                        return pole_at(draft.map(i), body.edges[coedge.edge].curve,
                                       body.vertices[body.tail(coedge)], draft.precision(i));
                    });
                }
            }
        }
    });
    body.merge_vertices(same);
    turned.take_short_ways(body);
}

}  // namespace patchloom::brep
