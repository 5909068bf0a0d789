#include <algorithm>
#include <bit>

#include "brep/steps.hpp"
#include "core/index_table.hpp"
#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

std::vector<double> corners_in(const Curve& curve) {
    constexpr double least_corner = 0.05;  // Radians.
    const auto spans = curve.spans();
    const double shortest = 1e-4 * size_of(curve);
    std::vector<double> corners;
    glm::dvec3 last = first_point(curve);
    for (std::size_t i = 1; i < spans.size(); ++i) {
        const glm::dvec3& joint = spans[i].points[0];
        if (angle_between(spans[i - 1].direction(1), spans[i].direction(0)) > least_corner &&
            std::min(glm::distance(joint, last), glm::distance(joint, last_point(curve))) >
                shortest) {
            corners.push_back(curve.breaks()[i]);
            last = joint;
        }
    }
    return corners;
}

std::uint64_t hash_of_place(const glm::vec3& place) {
    std::uint64_t hash = 0;
    for (int axis = 0; axis < 3; ++axis) {
        hash = hash_combine(hash, std::bit_cast<std::uint32_t>(place[axis] + 0.0F));
    }
    return hash;
}

}  // namespace

void collapse_short_edges(Draft& draft) {
    Brep& body = draft.body;
    const double tiny = draft.resolution();
    DisjointSets same(body.vertices.size());
    for (Edge& edge : body.edges) {
        const double apart =
            glm::distance(body.vertices[edge.vertices[0]], body.vertices[edge.vertices[1]]);
        edge.is_point |=
            apart <= 100 * tiny && edge.curve.extent().size() <= (apart <= tiny ? 10 : 1) * tiny;
        if (edge.is_point) {
            same.join(edge.vertices[0], edge.vertices[1]);
        }
    }
    body.merge_vertices(same);
}

void describe_edges(Brep& body) {
    const EdgeUses uses(body);
    const auto ends_of = [&](std::uint32_t edge) {
        return std::pair<glm::vec3, glm::vec3>(body.vertices[body.edges[edge].vertices[0]],
                                               body.vertices[body.edges[edge].vertices[1]]);
    };
    IndexTable chords(body.edges.size());
    for (std::uint32_t i = 0; i < body.edges.size(); ++i) {
        Edge& edge = body.edges[i];
        if (uses[i].empty()) {
            edge = {{}, edge.vertices, true};
            continue;
        }
        edge.shell = body.faces[uses[i][0].face].shell;
        if (edge.is_point) {
            continue;
        }
        const auto ends = ends_of(i);
        const std::uint64_t hash = hash_of_place(ends.first) + hash_of_place(ends.second);
        const std::optional<std::uint32_t> twin = chords.find(hash, [&](std::uint32_t other) {
            return ends_of(other) == ends || ends_of(other) == std::pair(ends.second, ends.first);
        });
        if (twin) {
            edge.has_twin = body.edges[*twin].has_twin = true;
        } else {
            chords.insert(hash, i);
        }
        if (const Curve* spline = edge.curve.spline()) {
            edge.corners = corners_in(*spline);
        }
    }
}

}  // namespace patchloom::brep
