#include <algorithm>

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
std::vector<Loop> best_order(const Brep& body, Loop loop, double face_size) {
    std::vector<Loop> best;
    best.push_back(std::move(loop));
    double least = total_gap(body, best);
    if (least <= meeting_share * face_size) {
        return best;
    }
    const Loop given = best[0];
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

}  // namespace

void connect_loops(Draft& draft) {
    Brep& body = draft.body;
    DisjointSets same(body.vertices.size());
    draft.for_each_face_in_turn([&](std::uint32_t i) {
        Face& face = body.faces[i];
        const double reach = std::max(widest_joint * draft.face_sizes[i],
                                      std::min(body.uncertainty, 0.1 * draft.face_sizes[i]));
        face.keeps_boundary |= face.loops.empty();
        for (Loop& given : std::exchange(face.loops, {})) {
            std::erase_if(given, [&](const Coedge& c) { return body.edges[c.edge].is_point; });
            for (Loop& loop : best_order(body, std::move(given), draft.face_sizes[i])) {
                for (std::size_t k = 0; k < loop.size(); ++k) {
                    if (gap_after(body, loop, k) <= reach) {
                        same.join(body.head(loop[k]), body.tail(loop[(k + 1) % loop.size()]));
                    }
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
}

}  // namespace patchloom::brep
