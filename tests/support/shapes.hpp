#pragma once

#include <functional>
#include <random>

#include "support/checks.hpp"

namespace patchloom::test {

using Patches = std::vector<BezierPatch>;

/// The same numbers with every standard library.
class Random {
public:
    explicit Random(std::uint32_t seed) : engine_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_()) / 0x1p32;
    }
    std::uint32_t below(std::uint32_t count) {
        return static_cast<std::uint32_t>(engine_() % count);
    }
    glm::dvec3 point(double reach) {
        return {between(-reach, reach), between(-reach, reach), between(-reach, reach)};
    }

private:
    std::mt19937 engine_;
};

inline PatchSet set_of(const Patches& patches) {
    return ok(PatchSet::create(patches));
}

/// Control point (i,j) is at(i / degree_u, j / degree_v).
BezierPatch patch_from(std::uint32_t degree_u, std::uint32_t degree_v,
                       const std::function<glm::dvec3(double, double)>& at);

/// The unit square in the plane z = 0, facing +z.
BezierPatch flat_square(std::uint32_t degree_u = 3, std::uint32_t degree_v = 3);

/// The same surface and normals, with its parameters turned by a quarter.
BezierPatch turned(const BezierPatch& patch);

/// The same surface, facing the other way. It must have no weights, as for elevated().
BezierPatch reversed(BezierPatch patch);

/// The same surface, one degree higher in u.
BezierPatch elevated(const BezierPatch& patch);

Patches moved(Patches patches, const std::function<glm::dvec3(glm::dvec3)>& to);

/// Randomly rotated, then scaled.
Patches posed(const Patches& patches, Random& random, double scale = 1);

/// Closed, with creases: a swollen cube with jittered points and randomly turned faces.
Patches pillow(std::uint32_t degree, Random& random);

/// Closed: eight bicubic octants near the unit sphere, each with a side collapsed at a pole.
Patches ball();

/// A NURBS surface: the profile's (radius, height, weight) turned about z on an exact circle.
NurbsSurface revolved_surface(const NurbsAxis& along, const std::vector<glm::dvec3>& profile);
PatchSet revolved(const NurbsAxis& along, const std::vector<glm::dvec3>& profile);

/// The unit sphere, exactly. Its u runs from 0 to 4 eastward, and its v from 0 to 2 northward.
NurbsSurface globe();
PatchSet sphere();

/// Closed and smooth.
PatchSet torus(std::uint32_t columns, std::uint32_t rows);

}  // namespace patchloom::test
