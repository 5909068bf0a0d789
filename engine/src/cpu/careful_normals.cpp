#include "cpu/careful_normals.hpp"

#include <array>
#include <optional>
#include <span>

#include <glm/geometric.hpp>

#include "patch/singular_normals.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/bezier.hpp"

namespace patchloom::cpu {

CarefulNormals::Hodograph::Hodograph(const PatchSet& set, const Patch& patch, glm::uvec2 direction)
    : size(glm::uvec2(patch.degree_u, patch.degree_v) + 1U - direction) {
    const auto point = [&](glm::uvec2 at) {
        return set.points()[set.net(patch)[at.y * (patch.degree_u + 1) + at.x]];
    };
    differences.reserve(std::size_t{size.x} * size.y);
    for (glm::uvec2 at(0); at.y < size.y; ++at.y) {
        for (at.x = 0; at.x < size.x; ++at.x) {
            const glm::dvec3 difference = point(at + direction) - point(at);
            differences.emplace_back(difference, glm::length(difference));
        }
    }
}

glm::dvec4 CarefulNormals::Hodograph::at(glm::dvec2 uv) const {
    std::array<double, limits::max_degree + 1> in_u;
    std::array<double, limits::max_degree + 1> in_v;
    bernstein(1 - uv.x, uv.x, std::span(in_u).first(size.x));
    bernstein(1 - uv.y, uv.y, std::span(in_v).first(size.y));
    glm::dvec4 sum(0);
    for (std::uint32_t j = 0; j < size.y; ++j) {
        for (std::uint32_t i = 0; i < size.x; ++i) {
            sum += in_u[i] * in_v[j] * differences[j * size.x + i];
        }
    }
    return sum;
}

CarefulNormals::CarefulNormals(const PatchSet& set, const Patch& patch)
    : su_(set, patch, {1, 0}), sv_(set, patch, {0, 1}) {}

glm::vec3 CarefulNormals::at(glm::dvec2 uv) const {
    std::optional<glm::vec3> fallback;
    for (int attempt = 0; attempt < singular_normals::tries; ++attempt) {
        const glm::dvec2 place = singular_normals::place(uv, attempt);
        const glm::dvec4 su = su_.at(place);
        const glm::dvec4 sv = sv_.at(place);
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
