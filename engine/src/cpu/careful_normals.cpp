#include "cpu/careful_normals.hpp"

#include <array>
#include <optional>
#include <span>

#include <glm/geometric.hpp>

#include "patch/singular_normals.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/bezier.hpp"

namespace patchloom::cpu {

glm::dvec4 CarefulNormals::partial(glm::uvec2 direction, glm::dvec2 place, glm::dvec2 near) const {
    const glm::uvec2 degrees(patch_.degree_u, patch_.degree_v);
    const auto index = [&](glm::uvec2 at) { return at.y * (degrees.x + 1) + at.x; };
    const auto point = [&](glm::uvec2 at) { return set_.points()[set_.net(patch_)[index(at)]]; };
    const auto with_length = [](const glm::dvec3& term) {
        return glm::dvec4(term, glm::length(term));
    };
    const glm::dvec3 corner = point(degrees * glm::uvec2(near.x > 0.5, near.y > 0.5));

    const glm::uvec2 size = degrees + 1U - direction;
    std::array<double, limits::max_degree + 1> in_u;
    std::array<double, limits::max_degree + 1> in_v;
    bernstein(1 - place.x, place.x, std::span(in_u).first(size.x));
    bernstein(1 - place.y, place.y, std::span(in_v).first(size.y));
    std::array<glm::dvec4, 2> sums{};
    std::array<double, 2> weights{};
    for (glm::uvec2 at(0); at.y < size.y; ++at.y) {
        for (at.x = 0; at.x < size.x; ++at.x) {
            const double basis = in_u[at.x] * in_v[at.y];
            if (!patch_.rational) {
                sums[1] += basis * with_length(point(at + direction) - point(at));
                continue;
            }
            for (const unsigned half : {0U, 1U}) {
                const double weight = basis * set_.weights(patch_)[index(at + half * direction)];
                sums[half] += weight * with_length(point(at + half * direction) - corner);
                weights[half] += weight;
            }
        }
    }
    return patch_.rational ? sums[1] / weights[1] + glm::dvec4(-1, -1, -1, 1) * sums[0] / weights[0]
                           : sums[1];
}

glm::vec3 CarefulNormals::at(glm::dvec2 uv) const {
    std::optional<glm::vec3> fallback;
    for (int attempt = 0; attempt < singular_normals::tries; ++attempt) {
        const glm::dvec2 place = singular_normals::place(uv, attempt);
        const glm::dvec4 su = partial({1, 0}, place, uv);
        const glm::dvec4 sv = partial({0, 1}, place, uv);
        if (su.w > 0 && sv.w > 0) {
            const glm::dvec3 normal = glm::cross(glm::dvec3(su) / su.w, glm::dvec3(sv) / sv.w);
            const double length = glm::length(normal);
            if (length >= singular_normals::significant) {
                return normal / length;
            }
            if (!fallback && length >= singular_normals::usable) {
                fallback = normal / length;
            }
        }
    }
    return fallback.value_or(glm::vec3(0, 0, 1));
}

}  // namespace patchloom::cpu
