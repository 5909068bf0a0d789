#include "model/loft/membrane.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

namespace patchloom::lofting {

void Membrane::add_loop(std::vector<glm::dvec3> points) {
    points.push_back(points.front());
    std::vector<double> lengths{0};
    for (std::size_t i = 1; i < points.size(); ++i) {
        lengths.push_back(lengths.back() + glm::distance(points[i - 1], points[i]));
    }
    loops_.push_back({std::move(points), std::move(lengths)});
}

glm::dvec2 Membrane::pull_of(const Loop& loop, std::size_t from, std::size_t to,
                             const glm::dvec2& place) {
    constexpr double far = 16;
    const glm::dvec2 a = glm::dvec2(loop.points[from]) - place;
    const glm::dvec2 b = glm::dvec2(loop.points[to]) - place;
    const double least = 1e-12 * loop.lengths.back();
    const double to_a = std::max(glm::length(a), least);
    const double to_b = std::max(glm::length(b), least);
    if (to - from > 1 && to_a < far * (loop.lengths[to] - loop.lengths[from])) {
        const std::size_t middle = (from + to) / 2;
        return pull_of(loop, from, middle, place) + pull_of(loop, middle, to, place);
    }
    const double tangent_of_half =
        (a.x * b.y - a.y * b.x) / std::max(to_a * to_b + glm::dot(a, b), least * least);
    return tangent_of_half *
           (glm::dvec2(loop.points[from].z, 1) / to_a + glm::dvec2(loop.points[to].z, 1) / to_b);
}

double Membrane::height_at(const glm::dvec2& place) const {
    glm::dvec2 sum(0);
    for (const Loop& loop : loops_) {
        sum += pull_of(loop, 0, loop.points.size() - 1, place);
    }
    return sum.y != 0 ? sum.x / sum.y : 0;
}

}  // namespace patchloom::lofting
