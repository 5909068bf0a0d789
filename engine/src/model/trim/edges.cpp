#include "model/trim/edges.hpp"

#include <algorithm>
#include <map>

#include "core/disjoint_sets.hpp"
#include "spline/extent.hpp"
#include "spline/vectors.hpp"

namespace patchloom::trimming {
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

}  // namespace

void collapse_short_edges(Trims& trims, double tiny) {
    DisjointSets same(trims.vertices.size());
    for (SharedEdge& edge : trims.edges) {
        const double apart =
            glm::distance(trims.vertices[edge.vertices[0]], trims.vertices[edge.vertices[1]]);
        edge.is_point = size_of(edge.curve) <= (apart <= tiny ? 10 : 1) * tiny;
        if (edge.is_point) {
            same.join(edge.vertices[0], edge.vertices[1]);
        }
    }
    for (SharedEdge& edge : trims.edges) {
        edge.vertices = {same.find(edge.vertices[0]), same.find(edge.vertices[1])};
    }
}

void describe_edges(Trims& trims, std::span<const TrimLoop> uses) {
    DisjointSets shells(trims.edges.size());
    std::vector<bool> is_used(trims.edges.size());
    for (const TrimLoop& of_face : uses) {
        for (const EdgeUse& use : of_face) {
            shells.join(of_face[0].edge, use.edge);
            is_used[use.edge] = true;
        }
    }
    using Place = std::array<float, 3>;
    const auto place_of = [&](std::uint32_t vertex) {
        const glm::vec3 point = trims.vertices[vertex];
        return Place{point.x, point.y, point.z};
    };
    std::map<std::pair<Place, Place>, SharedEdge*> chords;
    std::uint32_t shell_count = 0;
    for (std::uint32_t i = 0; i < trims.edges.size(); ++i) {
        SharedEdge& edge = trims.edges[i];
        edge.shell =
            shells.find(i) == i && is_used[i] ? shell_count++ : trims.edges[shells.find(i)].shell;
        if (!edge.is_point && is_used[i]) {
            const auto [known, is_new] = chords.try_emplace(
                std::minmax({place_of(edge.vertices[0]), place_of(edge.vertices[1])}), &edge);
            edge.has_twin = known->second->has_twin = !is_new;
            edge.corners = corners_in(edge.curve);
        }
    }
}

}  // namespace patchloom::trimming
