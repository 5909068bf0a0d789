// Against closed forms, since everything else is judged by the reference.
#include "support/shapes.hpp"

namespace patchloom::test {

TEST_CASE("the reference reproduces a quadric at every degree") {
    Random random(1);
    for (std::uint32_t n = 2; n <= limits::max_degree; ++n) {
        // The blossom of u² has the control values i(i−1) / n(n−1).
        const PatchSet set =
            set_of({patch_from(n, limits::max_degree + 1 - n, [&](double u, double v) {
                return glm::dvec3(u, v, u * (n * u - 1) / (n - 1) + 2 * u * v);
            })});
        for (int sample = 0; sample < 10; ++sample) {
            const double u = random.between(0, 1);
            const double v = random.between(0, 1);
            const SurfacePoint point = reference::evaluate(set, set.patches()[0], {u, v});
            // Powers cancel: at degree 25 the matrix form keeps nine digits.
            CHECK(glm::distance(point.position, {u, v, u * u + 2 * u * v}) <
                  (std::max(n, limits::max_degree + 1 - n) > 20 ? 1e-9 : 1e-10));
            CHECK(glm::distance(point.normal, glm::normalize(glm::dvec3(-2 * (u + v), -2 * u, 1))) <
                  1e-10);
        }
    }
}

TEST_CASE("at a pole the reference gives the limit normal, at any scale") {
    for (const double scale : {1e-12, 1.0, 1e12}) {
        const PatchSet set = set_of(moved(ball(), [&](glm::dvec3 p) { return scale * p; }));
        for (const double u : {0.0, 0.3, 1.0}) {
            const glm::dvec3 north = reference::evaluate(set, set.patches()[0], {u, 1}).normal;
            const glm::dvec3 south = reference::evaluate(set, set.patches()[1], {u, 1}).normal;
            CHECK(glm::distance(north, {0, 0, 1}) < 1e-5);
            CHECK(glm::distance(south, {0, 0, -1}) < 1e-5);
        }
    }
}

TEST_CASE("at a cone's apex the normal is that of the line that leads there") {
    const PatchSet set = set_of({patch_from(3, 1, [](double u, double v) {
        return glm::dvec3((1 - v) * std::cos(2 * u), (1 - v) * std::sin(2 * u), v);
    })});
    for (const double u : {0.0, 0.4, 1.0}) {
        CHECK(glm::distance(reference::evaluate(set, set.patches()[0], {u, 1}).normal,
                            reference::evaluate(set, set.patches()[0], {u, 0.5}).normal) < 1e-5);
    }
}

}  // namespace patchloom::test
