// Filip, Magedson and Markot, "Surface algorithms using bounds on derivatives", 1986: at level N
// a triangle is within (Muu + 2 Muv + Mvv) / 8N² of the surface.
#include "mesh/smooth_level.hpp"

#include <algorithm>
#include <cmath>

#include <glm/geometric.hpp>

namespace patchloom {
namespace {

constexpr double tolerance_over_diagonal = 2.5e-4;
constexpr double triangle_budget = 4e6;
constexpr double lowest_level = 2;
constexpr double highest_level = 128;

double second_derivative_bound(const PatchSet& set, const Patch& patch) {
    const auto net = set.net(patch);
    const auto p = [&](std::uint32_t i, std::uint32_t j) {
        return set.points()[net[j * (patch.degree_u + 1) + i]];
    };
    double uu = 0;
    double uv = 0;
    double vv = 0;
    for (std::uint32_t j = 0; j <= patch.degree_v; ++j) {
        for (std::uint32_t i = 0; i <= patch.degree_u; ++i) {
            if (i >= 2) {
                uu = std::max(uu, glm::length(p(i, j) - 2.0 * p(i - 1, j) + p(i - 2, j)));
            }
            if (j >= 2) {
                vv = std::max(vv, glm::length(p(i, j) - 2.0 * p(i, j - 1) + p(i, j - 2)));
            }
            if (i >= 1 && j >= 1) {
                uv = std::max(uv,
                              glm::distance(p(i, j) - p(i - 1, j), p(i, j - 1) - p(i - 1, j - 1)));
            }
        }
    }
    const double n = patch.degree_u;
    const double m = patch.degree_v;
    return n * (n - 1) * uu + 2 * n * m * uv + m * (m - 1) * vv;
}

}  // namespace

std::uint32_t smooth_level(const PatchSet& set) {
    double bound = 0;
    for (const Patch& patch : set.patches()) {
        bound = std::max(bound, second_derivative_bound(set, patch));
    }
    const double tolerance = tolerance_over_diagonal * set.bounds().diagonal();
    const double wanted = std::ceil(std::sqrt(bound / (8 * tolerance)));
    const double affordable =
        std::sqrt(triangle_budget / 2 / static_cast<double>(set.patches().size()));
    return static_cast<std::uint32_t>(
        std::clamp(std::min(wanted, affordable), lowest_level, highest_level));
}

}  // namespace patchloom
