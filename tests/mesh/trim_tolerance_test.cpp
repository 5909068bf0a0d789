// The tolerance on trimmed faces whose surfaces have creases and poles.
#include <numbers>
#include <set>

#include "mesh/winding.hpp"
#include "support/distance.hpp"
#include "support/trimmed_faces.hpp"

namespace patchloom::test {
namespace {

struct Disc {
    glm::dvec2 centre;
    double radius;
};

glm::dvec3 point_at(const PatchSet& whole, const glm::dvec2& uv) {
    const Patch& patch = *std::ranges::find_if(whole.patches(), [&](const Patch& one) {
        return glm::clamp(uv, one.domain.min, one.domain.max) == uv;
    });
    return surface_point(whole, patch,
                         (uv - patch.domain.min) / (patch.domain.max - patch.domain.min));
}

/// From the surface to the mesh: at random, along the knot lines, and round the holes.
Mesh checked_with_holes(const NurbsSurface& surface, std::span<const Disc> holes, double tolerance,
                        Random& random) {
    TrimmedFace face{surface, {}, true};
    for (const Disc& hole : holes) {
        face.trims.push_back(round_trim(hole.centre, hole.radius));
    }
    const PatchSet set = ok(trimmed_patches({&face, 1}));
    const MeshSolid solid(ok(tessellate(set, {.tolerance = tolerance})));
    check_mesh(set, solid.mesh());
    CHECK(ok(judge(set, solid.mesh())).defects.empty());
    const PatchSet whole = ok(nurbs_patches({&surface, 1}));
    int misses = 0;
    for (int i = 0; i < 600; ++i) {
        const auto coordinate = [&](const NurbsAxis& axis, bool on_knot) {
            return on_knot ? axis.knots[random.below(static_cast<std::uint32_t>(axis.knots.size()))]
                           : random.between(axis.knots.front(), axis.knots.back());
        };
        const Disc& near = holes[static_cast<std::size_t>(i) % holes.size()];
        const double angle = random.between(0, 2 * std::numbers::pi);
        const glm::dvec2 uv =
            i < 150
                ? near.centre + 1.0001 * near.radius * glm::dvec2(std::cos(angle), std::sin(angle))
                : glm::dvec2(coordinate(surface.u, i % 3 == 0), coordinate(surface.v, i % 3 == 1));
        if (std::ranges::all_of(holes, [&](const Disc& hole) {
                return glm::distance(uv, hole.centre) > hole.radius;
            })) {
            misses += solid.is_near(point_at(whole, uv), tolerance) ? 0 : 1;
        }
    }
    CHECK(misses == 0);
    return solid.mesh();
}

/// Over the unit square, with uneven knots, some of them repeated as often as the degree.
NurbsSurface creased_sheet(Random& random) {
    NurbsSurface sheet;
    for (NurbsAxis* const axis : {&sheet.u, &sheet.v}) {
        axis->degree = 1 + random.below(3);
        axis->knots.assign(axis->degree + 1, 0);
        for (double knot = random.between(0.05, 0.6); knot < 0.95;) {
            axis->knots.insert(axis->knots.end(), random.below(2) == 0 ? axis->degree : 1, knot);
            knot += random.between(0.005, 0.5);
        }
        axis->knots.insert(axis->knots.end(), axis->degree + 1, 1);
    }
    for (std::size_t j = sheet.v.degree + 1; j < sheet.v.knots.size(); ++j) {
        for (std::size_t i = sheet.u.degree + 1; i < sheet.u.knots.size(); ++i) {
            sheet.points.emplace_back(10 * i, 8 * j, random.between(-5, 5));
        }
    }
    return sheet;
}

NurbsSurface roof() {
    return {{1, {0, 0, 0.5, 1, 1}},
            {2, {0, 0, 0, 1, 1, 1}},
            {{0, 0, 0},
             {5, 0, 3},
             {10, 0, 0},
             {0, 5, 2},
             {5, 5, 5},
             {10, 5, 2},
             {0, 10, 0},
             {5, 10, 3},
             {10, 10, 0}}};
}

}  // namespace

TEST_CASE(
    "a ridge is kept, sharp and cheap, whether a hole is beside it, across it or touches it") {
    Random random(81);
    for (const double u : {0.3, 0.45, 0.4, 0.5}) {
        CAPTURE(u);
        const Mesh mesh = checked_with_holes(roof(), std::array{Disc{{u, 0.5}, 0.1}}, 1e-3, random);
        CHECK(mesh.triangles.size() < 1500);
        CHECK(widest_turn(mesh) < 10);
    }
}

TEST_CASE("a trim may run along a crease") {
    const TrimmedFace face{
        roof(),
        polygon_trims({{0.2, 0.1}, {0.5, 0.1}, {0.5, 0.6}, {0.8, 0.6}, {0.8, 0.9}, {0.2, 0.9}})};
    const PatchSet set = ok(trimmed_patches({&face, 1}));
    const Mesh mesh = ok(tessellate(set, {.tolerance = 1e-3}));
    check_mesh(set, mesh);
    CHECK(widest_turn(mesh) < 10);
}

TEST_CASE("the tolerance holds on creased sheets with holes, and they have no cracks") {
    for (std::uint32_t seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const double radius = random.between(0.05, 0.2);
        const std::array holes{Disc{{0.25, random.between(0.25, 0.75)}, radius},
                               Disc{{0.7, 0.999 - radius}, radius}};
        const Mesh mesh = checked_with_holes(creased_sheet(random), holes,
                                             std::pow(10, random.between(-2, 0.5)), random);
        // Euler's formula for a disc with two holes, with 3 F = 2 E - open edges.
        std::set<std::array<float, 3>> vertices;
        for (const glm::uvec3& t : mesh.triangles) {
            for (const glm::vec3& p :
                 {mesh.positions[t.x], mesh.positions[t.y], mesh.positions[t.z]}) {
                vertices.insert({p.x, p.y, p.z});
            }
        }
        CHECK(mesh.triangles.size() + ok(inspect(mesh)).open_edges == 2 * vertices.size() + 2);
    }
}

TEST_CASE("the tolerance holds where a trim passes near a pole") {
    for (std::uint32_t seed = 0; seed < 24; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const double radius = random.between(0.2, 0.9);
        const Disc hole{{random.between(1, 3), radius + std::pow(10, random.between(-3, -1))},
                        radius};
        checked_with_holes(globe(), {&hole, 1}, std::pow(10, random.between(-3.5, -1)), random);
    }
}

TEST_CASE("a tiny hook in a profile is not refined until floats leave its triangles no area") {
    Random random(183);
    for (int trial = 0; trial < 20; ++trial) {
        const double hook = random.between(3e-6, 6e-5);
        NurbsSurface wall{{3, {0, 0, 0, 0, 0.3, 0.6, 1, 1, 1, 1}}, {1, {0, 0, 1, 1}}};
        for (const double z : {0.0, 0.1}) {
            for (const glm::dvec2 p :
                 {glm::dvec2(-3, 0), {-1, 0}, {0, 0}, {hook, hook}, {-0.01, 3 * hook}, {-3, 1}}) {
                wall.points.emplace_back(p + 4.0, z);
            }
        }
        const std::vector<Trim> trims =
            polygon_trims({{0.01, 0.1}, {0.99, 0}, {0.99, 1}, {0.01, 0.9}});
        const PatchSet set = ok(trimmed_patches(std::vector<TrimmedFace>{{wall, trims}}));
        CHECK(ok(inspect(ok(cpu::tessellate(set, {.tolerance = 1e-3, .angle = 12}))))
                  .zero_area_triangles == 0);
    }
}

}  // namespace patchloom::test
