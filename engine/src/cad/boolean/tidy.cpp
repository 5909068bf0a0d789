#include "cad/boolean/tidy.hpp"

#include <algorithm>
#include <map>

#include "brep/surface.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::boolean {
namespace {

/// Those at which just two edges meet, in a straight line, and in one on each face's (u,v).
std::vector<bool> needless_vertices(const brep::Brep& body, double tolerance) {
    const brep::EdgeUses uses(body);
    std::vector<std::vector<std::uint32_t>> neighbours(body.vertices.size());
    std::vector<bool> is_needless(body.vertices.size(), true);
    for (std::uint32_t i = 0; i < body.edges.size(); ++i) {
        const brep::Edge& edge = body.edges[i];
        const bool is_straight = !edge.is_point && edge.curve.kind() == TrimmedCurve::Kind::line &&
                                 std::ranges::all_of(uses[i], [&](const brep::EdgeUse& use) {
                                     return frame_of(*body.faces[use.face].surface) != nullptr;
                                 });
        for (int end = 0; end < 2 && !uses[i].empty(); ++end) {
            neighbours[edge.vertices[end]].push_back(edge.vertices[1 - end]);
            is_needless[edge.vertices[end]] = is_needless[edge.vertices[end]] && is_straight;
        }
    }
    for (std::size_t i = 0; i < neighbours.size(); ++i) {
        is_needless[i] = is_needless[i] && neighbours[i].size() == 2 &&
                         distance_to_chord(body.vertices[i], body.vertices[neighbours[i][0]],
                                           body.vertices[neighbours[i][1]]) < 1e-3 * tolerance;
    }
    return is_needless;
}

}  // namespace

void join_straight_edges(brep::Brep& body, double tolerance) {
    const std::vector<bool> is_needless = needless_vertices(body, tolerance);
    const auto starts_edge = [&](const brep::Coedge& c) { return !is_needless[body.tail(c)]; };
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> joined;
    for (brep::Face& face : body.faces) {
        for (brep::Loop& loop : face.loops) {
            std::rotate(loop.begin(), std::ranges::find_if(loop, starts_edge), loop.end());
            brep::Loop shorter;
            for (auto first = loop.begin(), last = first; first != loop.end(); first = last) {
                last = std::find_if(first + 1, loop.end(), starts_edge);
                if (last == first + 1) {
                    shorter.push_back(*first);
                    continue;
                }
                std::array ends{body.tail(*first), body.head(last[-1])};
                std::array uvs{glm::dvec3(first->start(), 0), glm::dvec3(last[-1].finish(), 0)};
                const bool is_backward = ends[0] > ends[1];
                if (is_backward) {
                    std::swap(ends[0], ends[1]);
                    std::swap(uvs[0], uvs[1]);
                }
                const auto [known, is_new] = joined.try_emplace({ends[0], ends[1]});
                if (is_new) {
                    known->second = body.add_edge(
                        TrimmedCurve::segment(body.vertices[ends[0]], body.vertices[ends[1]]),
                        ends);
                }
                shorter.push_back(
                    {known->second, is_backward, TrimmedCurve::segment(uvs[0], uvs[1])});
            }
            loop = std::move(shorter);
        }
    }
}

void drop_unused(brep::Brep& body) {
    const std::vector<brep::Edge> edges = std::exchange(body.edges, {});
    const std::vector<glm::dvec3> vertices = std::exchange(body.vertices, {});
    std::vector<std::optional<std::uint32_t>> new_edges(edges.size());
    std::vector<std::optional<std::uint32_t>> new_vertices(vertices.size());
    for (brep::Face& face : body.faces) {
        for_each_coedge(face, [&](brep::Coedge& coedge) {
            std::optional<std::uint32_t>& number = new_edges[coedge.edge];
            if (!number) {
                number = static_cast<std::uint32_t>(body.edges.size());
                for (std::uint32_t& vertex : body.edges.emplace_back(edges[coedge.edge]).vertices) {
                    std::optional<std::uint32_t>& own = new_vertices[vertex];
                    own = own ? *own : body.add_vertex(vertices[vertex]);
                    vertex = *own;
                }
            }
            coedge.edge = *number;
        });
    }
}

}  // namespace patchloom::cad::boolean
