#include "model/loft/thinning.hpp"

#include <algorithm>

#include "spline/vectors.hpp"

namespace patchloom::lofting {

std::vector<Section> thinned_alike(std::span<const Section> sections, double tiny) {
    const std::size_t count = sections.front().points.size();
    if (count < 3 || std::ranges::any_of(sections, [&](const Section& section) {
            return section.points.size() != count;
        })) {
        return {};
    }
    std::vector<std::size_t> kept{0};
    for (std::size_t i = 1; i + 1 < count; ++i) {
        const auto is_crowded = [&](const Section& section) {
            const std::vector<glm::dvec3>& points = section.points;
            return std::min(squared_length(points[i] - points[kept.back()]),
                            squared_length(points[i] - points[i + 1])) <= tiny * tiny;
        };
        const auto is_idle = [&](const Section& section) {
            const glm::dvec3 in = section.points[i] - section.points[kept.back()];
            const glm::dvec3 out = section.points[i + 1] - section.points[i];
            return glm::dot(in, out) > 0 && glm::length(in) <= 100 * tiny &&
                   angle_between(in, out) < 0.01;
        };
        if (!std::ranges::all_of(sections, is_idle) || std::ranges::none_of(sections, is_crowded)) {
            kept.push_back(i);
        }
    }
    kept.push_back(count - 1);
    if (kept.size() == count) {
        return {};
    }
    std::vector<Section> thinned(sections.begin(), sections.end());
    for (Section& section : thinned) {
        for (std::size_t i = 0; i < kept.size(); ++i) {
            section.points[i] = section.points[kept[i]];
        }
        section.points.resize(kept.size());
    }
    return thinned;
}

}  // namespace patchloom::lofting
