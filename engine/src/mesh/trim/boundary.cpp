#include "mesh/trim/boundary.hpp"

#include <algorithm>

namespace patchloom::cutting {

Boundary::Boundary(const brep::Brep& body, const brep::Face& face, const FaceGrid& grid,
                   std::span<const std::vector<EdgeSample>> samples) {
    std::size_t count = 0;
    for (const brep::Loop& loop : face.loops) {
        for (const brep::Coedge& coedge : loop) {
            count += samples[coedge.edge].size() - 1;
        }
    }
    points.reserve(count);
    for (const brep::Loop& loop : face.loops) {
        const auto first = static_cast<std::uint32_t>(points.size());
        const brep::Coedge* before = &loop.back();
        for (const brep::Coedge& coedge : loop) {
            const brep::Edge& edge = body.edges[coedge.edge];
            const std::vector<EdgeSample>& along = samples[coedge.edge];
            const auto last = static_cast<std::uint32_t>(along.size() - 1);
            for (std::uint32_t step = 0; step < last; ++step) {
                const std::uint32_t k = coedge.is_backward ? last - step : step;
                const glm::dvec2 uv = step == 0 ? (before->finish() + coedge.start()) / 2.0
                                                : glm::dvec2(coedge.trim().at(along[k].t));
                const PointKey key = step == 0 || edge.is_point
                                         ? edge.vertices[coedge.is_backward ? 1 : 0]
                                         : PointKey{coedge.edge + 1} << 32 | k;
                const auto index = static_cast<std::uint32_t>(points.size());
                points.push_back({grid.snapped_to_chart(uv), along[k].position, key, &coedge,
                                  coedge.is_backward ? k - 1 : k, index + 1, index - 1});
            }
            before = &coedge;
        }
        points.back().next = first;
        points[first].previous = static_cast<std::uint32_t>(points.size() - 1);
    }
}

std::vector<glm::uvec2> Boundary::pinches() const {
    std::vector<std::pair<PointKey, std::uint32_t>> vertices;
    for (std::uint32_t i = 0; i < points.size(); ++i) {
        if (points[i].key >> 32 == 0 && points[points[i].previous].key != points[i].key &&
            points[points[i].next].key != points[i].key) {
            vertices.emplace_back(points[i].key, i);
        }
    }
    std::ranges::sort(vertices);
    std::vector<glm::uvec2> pairs;
    for (std::size_t i = 1; i < vertices.size(); ++i) {
        const glm::uvec2 pair(vertices[i - 1].second, vertices[i].second);
        // The two sides of a seam are whole cells apart.
        if (vertices[i - 1].first == vertices[i].first &&
            glm::distance(points[pair.x].chart, points[pair.y].chart) < 1e-3) {
            pairs.push_back(pair);
        }
    }
    return pairs;
}

Extent Boundary::extent() const {
    Extent extent;
    std::ranges::for_each(points, [&](const Point& point) { extent.add(point.position); });
    return extent;
}

bool Boundary::is_speck(double model_size) const {
    return points[0].previous + 1 == points.size() &&
           extent().size() < brep::speck_share * model_size;
}

std::vector<glm::uvec3> Boundary::spanning_triangles() const {
    const auto apart = [&](std::uint32_t a, std::uint32_t b) {
        return glm::distance(points[a].position, points[b].position);
    };
    std::vector<glm::uvec3> triangles;
    for (std::uint32_t low = 0, high = points[0].previous; high > low + 1;) {
        const bool takes_low = apart(low + 1, high) < apart(low, high - 1);
        triangles.emplace_back(low, takes_low ? low + 1 : high - 1, high);
        low += takes_low ? 1 : 0;
        high -= takes_low ? 0 : 1;
    }
    return triangles;
}

}  // namespace patchloom::cutting
