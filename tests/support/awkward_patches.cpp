#include "support/awkward_patches.hpp"

#include <cmath>

namespace patchloom::test {

bool is_regular(Awkward kind) {
    return kind != Awkward::wild && kind != Awkward::doubled;
}

BezierPatch awkward_patch(Awkward kind, Random& random) {
    const std::uint32_t highest = random.below(8) == 0 ? 9 : 4;
    const bool needs_bend =
        kind == Awkward::pole || kind == Awkward::ribbon || kind == Awkward::doubled;
    const std::uint32_t n = (needs_bend ? 3 : 1) + random.below(highest);
    const std::uint32_t m = (kind == Awkward::doubled ? 2 : 1) + random.below(highest);
    const double height = random.between(0.05, 1.5);
    const double width = std::pow(10, random.between(-4, -1));
    const double power = random.between(1, 3);
    const auto jitter = [&] { return random.point(0.2) / glm::dvec3(n, m, 1); };
    const auto round = [&](double u, double radius, double z) {
        return glm::dvec3(radius * std::cos(2 * u), radius * std::sin(2 * u), z);
    };

    BezierPatch patch = patch_from(n, m, [&](double u, double v) {
        switch (kind) {
            case Awkward::bumpy:
                return glm::dvec3(u, v, 0) + jitter() * glm::dvec3(1, 1, 3 * height);
            case Awkward::twisted:
                return glm::dvec3(u + 0.3 * v, v, 2 * height * (u - 0.5) * (v - 0.5));
            case Awkward::thin:
                return glm::dvec3(u, width * v, height * std::sin(3 * u) + width * jitter().z);
            case Awkward::ribbon:
                return round(u, 1 + width * v, height * width * v);
            case Awkward::pole:
                return round(u, v, height * std::pow(v, power < 2 ? 1 : 2));
            case Awkward::doubled:
                return glm::dvec3(u, std::max(v, 1.0 / m),
                                  height * std::sin(3 * u + 2 * std::max(v, 1.0 / m)));
            case Awkward::flat:
                return glm::dvec3(u, v, 0) + jitter() * glm::dvec3(1, 1, 0);
            case Awkward::uneven:
                return glm::dvec3(std::pow(u, power), v,
                                  height * std::sin(2 * std::pow(u, power) + v));
            case Awkward::wild:
                break;
        }
        return random.point(1);
    });
    if (random.below(2) == 0) {
        // Weights that differ across a thin patch would fold it.
        const bool by_column = kind == Awkward::thin || kind == Awkward::ribbon;
        const double spread = kind == Awkward::wild ? 2 : 0.4;
        for (std::size_t i = 0; i < patch.points.size(); ++i) {
            patch.weights.push_back(by_column && i > n ? patch.weights[i - n - 1]
                                                       : std::exp(random.between(-spread, spread)));
        }
    }
    for (std::uint32_t turns = random.below(4); turns > 0; --turns) {
        patch = turned(patch);
    }
    return posed({patch}, random).front();
}

}  // namespace patchloom::test
