// Control points as the vector kernels take them. Differences are taken in double and only then
// rounded, so that a small or thin patch keeps its normals wherever it lies.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include <glm/common.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include "patchloom/core/limits.hpp"

namespace patchloom::cpu {

inline constexpr std::size_t max_curve_points = limits::max_degree + 1;
inline constexpr std::size_t max_net_points = max_curve_points * max_curve_points;

/// Points as offsets from an anchor, the first of them rounded to float.
template <std::size_t Capacity>
struct AnchoredPoints {
    AnchoredPoints(std::span<const glm::dvec3> pool, std::span<const std::uint32_t> indices,
                   const glm::dvec3& origin)
        : anchor(pool[indices.front()] - origin) {
        for (std::size_t i = 0; i < indices.size(); ++i) {
            offsets[i] = pool[indices[i]] - origin - glm::dvec3(anchor);
        }
    }

    glm::vec3 anchor;
    std::array<glm::vec3, Capacity> offsets;
};

/// The same in homogeneous form, with offsets and weights each scaled so that the largest is 1.
template <std::size_t Capacity>
struct WeightedNet {
    WeightedNet(std::span<const glm::dvec3> pool, std::span<const std::uint32_t> indices,
                std::span<const double> weights, const glm::dvec3& origin)
        : anchor(pool[indices.front()] - origin) {
        const auto offset = [&](std::size_t i) {
            return pool[indices[i]] - origin - glm::dvec3(anchor);
        };
        glm::vec3 largest(0);
        for (std::size_t i = 0; i < indices.size(); ++i) {
            largest = glm::max(largest, glm::vec3(glm::abs(offset(i))));
        }
        size = std::max({largest.x, largest.y, largest.z, 1e-36F});
        const double heaviest = *std::max_element(weights.begin(), weights.end());
        for (std::size_t i = 0; i < indices.size(); ++i) {
            points[i] =
                weights[i] / heaviest * glm::dvec4(offset(i) / static_cast<double>(size), 1);
        }
    }

    glm::vec3 anchor;
    float size;
    std::array<glm::vec4, Capacity> points;
};

}  // namespace patchloom::cpu
