#include "support/shapes.hpp"

#include <algorithm>
#include <numbers>

#include <glm/ext/matrix_transform.hpp>

namespace patchloom::test {

BezierPatch patch_from(std::uint32_t degree_u, std::uint32_t degree_v,
                       const std::function<glm::dvec3(double, double)>& at) {
    BezierPatch patch{degree_u, degree_v};
    for (std::uint32_t j = 0; j <= degree_v; ++j) {
        for (std::uint32_t i = 0; i <= degree_u; ++i) {
            patch.points.push_back(
                at(static_cast<double>(i) / degree_u, static_cast<double>(j) / degree_v));
        }
    }
    return patch;
}

BezierPatch flat_square(std::uint32_t degree_u, std::uint32_t degree_v) {
    return patch_from(degree_u, degree_v, [](double u, double v) { return glm::dvec3(u, v, 0); });
}

BezierPatch turned(const BezierPatch& patch) {
    BezierPatch result{patch.degree_v, patch.degree_u};
    for (std::uint32_t i = patch.degree_u + 1; i-- > 0;) {
        for (std::uint32_t j = 0; j <= patch.degree_v; ++j) {
            result.points.push_back(patch.points[j * (patch.degree_u + 1) + i]);
            if (!patch.weights.empty()) {
                result.weights.push_back(patch.weights[j * (patch.degree_u + 1) + i]);
            }
        }
    }
    return result;
}

BezierPatch reversed(BezierPatch patch) {
    for (auto row = patch.points.begin(); row != patch.points.end(); row += patch.degree_u + 1) {
        std::reverse(row, row + patch.degree_u + 1);
    }
    return patch;
}

BezierPatch elevated(const BezierPatch& patch) {
    const std::uint32_t n = patch.degree_u;
    BezierPatch result{n + 1, patch.degree_v};
    for (std::size_t row = 0; row < patch.points.size(); row += n + 1) {
        for (std::uint32_t i = 0; i <= n + 1; ++i) {
            const double share = i / (n + 1.0);
            result.points.push_back(share * patch.points[row + std::max(i, 1U) - 1] +
                                    (1 - share) * patch.points[row + std::min(i, n)]);
        }
    }
    return result;
}

Patches moved(Patches patches, const std::function<glm::dvec3(glm::dvec3)>& to) {
    for (BezierPatch& patch : patches) {
        for (glm::dvec3& point : patch.points) {
            point = to(point);
        }
    }
    return patches;
}

Patches posed(const Patches& patches, Random& random, double scale) {
    const double angle = random.between(0, 6);
    const glm::dmat3 rotation = glm::rotate(glm::dmat4(1), angle, random.point(1));
    return moved(patches, [&](glm::dvec3 point) { return scale * (rotation * point); });
}

Patches pillow(std::uint32_t degree, Random& random) {
    // A function of the place alone, so that faces agree along their edges.
    const glm::dvec3 phase = random.point(3);
    const auto swollen = [&](glm::dvec3 p) {
        const glm::dvec3 jitter =
            glm::sin(40.0 * glm::dvec3(p.y + p.z, p.z - p.x, p.x * p.y) + phase);
        return p / std::sqrt(glm::length(p)) + 0.12 / degree * jitter;
    };
    Patches faces;
    for (int face = 0; face < 6; ++face) {
        const double side = face < 3 ? 1 : -1;
        faces.push_back(patch_from(degree, degree, [&](double u, double v) {
            glm::dvec3 p(side);
            p[(face + 1) % 3] = side * (2 * u - 1);
            p[(face + 2) % 3] = 2 * v - 1;
            return swollen(p);
        }));
        for (std::uint32_t turns = random.below(4); turns > 0; --turns) {
            faces.back() = turned(faces.back());
        }
    }
    return faces;
}

Patches ball() {
    const double k = 4 * (std::numbers::sqrt2 - 1) / 3;
    const std::array<glm::dvec2, 4> arc{{{1, 0}, {1, k}, {k, 1}, {0, 1}}};
    BezierPatch octant;
    for (const glm::dvec2& rise : arc) {
        for (const glm::dvec2& round : arc) {
            octant.points.emplace_back(rise.x * round, rise.y);
        }
    }
    Patches patches{
        octant, moved({octant}, [](glm::dvec3 p) { return glm::dvec3(p.y, p.x, -p.z); }).front()};
    while (patches.size() < 8) {
        patches.push_back(moved({patches[patches.size() - 2]}, [](glm::dvec3 p) {
                              return glm::dvec3(-p.y, p.x, p.z);
                          }).front());
    }
    return patches;
}

NurbsSurface revolved_surface(const NurbsAxis& along, const std::vector<glm::dvec3>& profile) {
    const NurbsAxis round{2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}};
    NurbsSurface surface{round, along};
    for (const glm::dvec3& point : profile) {
        for (int i = 0; i <= 8; ++i) {
            const double angle = i * std::numbers::pi / 4;
            const double weight = i % 2 == 0 ? 1 : std::sqrt(0.5);
            surface.points.emplace_back(
                point.x / weight * glm::dvec2(std::cos(angle), std::sin(angle)), point.y);
            surface.weights.push_back(weight * point.z);
        }
    }
    return surface;
}

PatchSet revolved(const NurbsAxis& along, const std::vector<glm::dvec3>& profile) {
    const NurbsSurface surface = revolved_surface(along, profile);
    return ok(nurbs_patches({&surface, 1}));
}

NurbsSurface globe() {
    const double corner = std::sqrt(0.5);
    return revolved_surface({2, {0, 0, 0, 1, 1, 2, 2, 2}},
                            {{0, -1, 1}, {1, -1, corner}, {1, 0, 1}, {1, 1, corner}, {0, 1, 1}});
}

PatchSet sphere() {
    return ok(nurbs_patches(std::vector{globe()}));
}

PatchSet torus(std::uint32_t columns, std::uint32_t rows) {
    ControlGrid grid{.columns = columns, .rows = rows, .closed_u = true, .closed_v = true};
    for (std::uint32_t j = 0; j < rows; ++j) {
        const glm::dvec2 tube(3 + std::cos(2 * std::numbers::pi * j / rows),
                              std::sin(2 * std::numbers::pi * j / rows));
        for (std::uint32_t i = 0; i < columns; ++i) {
            const double angle = 2 * std::numbers::pi * i / columns;
            grid.points.emplace_back(tube.x * std::cos(angle), tube.x * std::sin(angle), tube.y);
        }
    }
    return ok(bicubic_patches(grid, basis::b_spline));
}

}  // namespace patchloom::test
