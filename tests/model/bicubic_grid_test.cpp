#include <cmath>

#include "support/shapes.hpp"

namespace patchloom::test {
namespace {

ControlGrid random_grid(std::uint32_t columns, std::uint32_t rows, std::uint32_t seed) {
    Random random(seed);
    ControlGrid grid{columns, rows};
    for (std::uint32_t i = 0; i < columns * rows; ++i) {
        grid.points.push_back(random.point(1));
    }
    return grid;
}

glm::dvec3 position(const PatchSet& set, std::size_t patch, glm::dvec2 uv) {
    return reference::evaluate(set, set.patches()[patch], uv).position;
}

}  // namespace

TEST_CASE("a patch is S M G Mᵀ Tᵀ, for each basis and for the caller's own") {
    const CubicBasis own{{{{1, -2, 0.5, 3}, {0, 4, -1, 2}, {2, 0, 1, -3}, {0.5, 0.25, 0, 0.25}}},
                         2};
    const ControlGrid grid = random_grid(4, 4, 2);
    const glm::dvec2 uv(0.3, 0.8);
    for (const CubicBasis& m :
         {basis::bezier, basis::b_spline, basis::catmull_rom, basis::hermite, own}) {
        const auto blend = [&](double s, std::size_t i) {
            return ((m.matrix[0][i] * s + m.matrix[1][i]) * s + m.matrix[2][i]) * s +
                   m.matrix[3][i];
        };
        glm::dvec3 expected(0);
        for (std::size_t k = 0; k < 16; ++k) {
            expected += blend(uv.x, k % 4) * blend(uv.y, k / 4) * grid.points[k];
        }
        CHECK(glm::distance(position(ok(bicubic_patches(grid, m)), 0, uv), expected) < 1e-12);
    }
}

TEST_CASE("Catmull-Rom passes through its inner points") {
    const ControlGrid grid = random_grid(6, 5, 3);
    const PatchSet set = ok(bicubic_patches(grid, basis::catmull_rom));
    REQUIRE(set.patches().size() == 6);
    for (std::size_t patch = 0; patch < 6; ++patch) {
        CHECK(glm::distance(position(set, patch, {0, 0}),
                            grid.points[(patch / 3 + 1) * 6 + patch % 3 + 1]) < 1e-14);
    }
}

TEST_CASE("Hermite takes corners, tangents and twists") {
    const ControlGrid grid = random_grid(4, 4, 4);
    const PatchSet set = ok(bicubic_patches(grid, basis::hermite));
    const double h = 1e-5;
    const auto p = [&](double u, double v) { return position(set, 0, {u, v}); };
    CHECK(glm::distance(p(1, 1), grid.points[5]) < 1e-14);
    CHECK(glm::distance((p(h, 0) - p(0, 0)) / h, grid.points[2]) < 1e-3);
    CHECK(glm::distance((p(0, h) - p(0, 0)) / h, grid.points[8]) < 1e-3);
    CHECK(glm::distance((p(h, h) - p(h, 0) - p(0, h) + p(0, 0)) / (h * h), grid.points[10]) < 1e-2);
}

TEST_CASE("a closed B-spline grid has no open edge and no crease") {
    const PatchSet set = torus(5, 4);
    CHECK(set.edges().size() == 40);
    const SurfacePoint start = reference::evaluate(set, set.patches()[0], {0, 0.4});
    const SurfacePoint end = reference::evaluate(set, set.patches()[4], {1, 0.4});
    CHECK(glm::distance(start.position, end.position) < 1e-14);
    CHECK(glm::distance(start.normal, end.normal) < 1e-13);
    CHECK(set.patches()[7].domain.min == glm::dvec2(0.4, 0.25));
}

TEST_CASE("a grid that does not suit its basis is refused") {
    check_refused(bicubic_patches(random_grid(6, 4, 5), basis::bezier), ErrorCode::invalid_input,
                  "6 columns, but this basis needs 4, 7, 10");
    check_refused(bicubic_patches({4, 4}, basis::bezier), ErrorCode::invalid_input, "0 points");
    check_refused(bicubic_patches(random_grid(4, 4, 5), {.step = 0}), ErrorCode::invalid_argument,
                  "step");
}

}  // namespace patchloom::test
