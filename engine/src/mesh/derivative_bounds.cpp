// Filip, Magedson and Markot, "Surface algorithms using bounds on derivatives", 1986; for weights,
// Zheng and Sederberg, "Estimating tessellation parameter intervals for rational curves and
// surfaces", 2000. shaders/planning/patch_bounds.comp is the GPU's copy.
#include "mesh/derivative_bounds.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "patch/side_walk.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {

glm::dvec3 derivative_bounds(const RationalNet& net) {
    Box box;
    double least_weight = net.points.front().w;
    for (const Homogeneous& point : net.points) {
        box = {glm::min(box.min, projected(point)), glm::max(box.max, projected(point))};
        least_weight = std::min(least_weight, point.w);
    }
    const double radius = box.diagonal() / 2;
    glm::dvec3 largest(0);
    const auto keep = [&](double& kept, const Homogeneous& d) {
        kept = std::max(kept,
                        glm::length(glm::dvec3(d) - d.w * box.centre()) + radius * std::abs(d.w));
    };
    for (std::size_t j = 0; j <= net.degree_v; ++j) {
        for (std::size_t i = 0; i <= net.degree_u; ++i) {
            if (i >= 2) {
                keep(largest.x, net.at(i, j) - 2.0 * net.at(i - 1, j) + net.at(i - 2, j));
            }
            if (i >= 1 && j >= 1) {
                keep(largest.y,
                     net.at(i, j) - net.at(i - 1, j) - net.at(i, j - 1) + net.at(i - 1, j - 1));
            }
            if (j >= 2) {
                keep(largest.z, net.at(i, j) - 2.0 * net.at(i, j - 1) + net.at(i, j - 2));
            }
        }
    }
    const double n = net.degree_u;
    const double m = net.degree_v;
    return largest * glm::dvec3(n * (n - 1), n * m, m * (m - 1)) / least_weight;
}

glm::dvec2 finest_rates(const RationalNet& net, double shortest_step) {
    const Patch shape{.degree_u = net.degree_u, .degree_v = net.degree_v};
    glm::dvec2 finest(16.0 * limits::max_level);
    for (std::uint32_t side = 0; side < side_count; ++side) {
        const SideWalk walk(shape, side);
        const int axis = 1 - static_cast<int>(side % 2);
        const std::uint32_t depth = axis == 0 ? net.degree_u : net.degree_v;
        for (std::uint32_t line = 0; line <= walk.degree(); ++line) {
            // At a rate r, the k-th point in moves the first step by C(depth, k) / rᵏ of its
            // offset.
            const Homogeneous& start = net.points[walk.at(line)];
            double rate = 0;
            double binomial = 1;
            for (std::uint32_t k = 1; k <= depth && rate < finest[axis]; ++k) {
                const Homogeneous& point = net.points[walk.at(line, k)];
                binomial *= (depth + 1.0 - k) / k;
                const double pull = binomial * point.w / start.w *
                                    glm::distance(projected(point), projected(start));
                rate = std::max(rate, pull > 1e-6 * shortest_step
                                          ? std::pow(pull / shortest_step, 1.0 / k)
                                          : 0);
            }
            // A pole has no steps.
            finest[axis] = rate > 0 ? std::min(finest[axis], rate) : finest[axis];
        }
    }
    return finest;
}

bool is_flat_quad(const RationalNet& net, double slack) {
    const Patch shape{.degree_u = net.degree_u, .degree_v = net.degree_v};
    std::array<glm::dvec3, side_count> corners{};
    for (std::uint32_t side = 0; side < side_count; ++side) {
        corners[side] = projected(net.points[SideWalk(shape, side).at(0)]);
    }
    const glm::dvec3 twice_area = glm::cross(corners[2] - corners[0], corners[3] - corners[1]);
    if (twice_area == glm::dvec3(0)) {
        return false;
    }
    const glm::dvec3 normal = glm::normalize(twice_area);
    const double length =
        glm::distance(corners[2], corners[0]) + glm::distance(corners[3], corners[1]);
    // Flat for its own width too, or a thin tube would pass.
    slack = std::min(slack, 1e-4 * glm::length(twice_area) / length);

    for (std::uint32_t side = 0; side < side_count; ++side) {
        const glm::dvec3 along = corners[(side + 1) % side_count] - corners[side];
        const glm::dvec3 inward = glm::cross(normal, along);
        const auto is_inside = [&](const Homogeneous& point) {
            const glm::dvec3 offset = projected(point) - corners[side];
            return std::abs(glm::dot(offset, normal)) <= slack &&
                   glm::dot(offset, inward) >= -slack * glm::length(along);
        };
        if (!std::all_of(net.points.begin(), net.points.end(), is_inside)) {
            return false;
        }
        const SideWalk walk(shape, side);
        for (std::uint32_t i = 1; i < walk.degree(); ++i) {
            const glm::dvec3 offset = projected(net.points[walk.at(i)]) - corners[side];
            if (along == glm::dvec3(0) ? glm::length(offset) > slack
                                       : glm::dot(offset, inward) > slack * glm::length(along)) {
                return false;
            }
        }
    }
    return true;
}

}  // namespace patchloom
