#include <numeric>

#include <glm/ext/matrix_transform.hpp>

#include "support/cages.hpp"
#include "support/deformed.hpp"
#include "support/distance.hpp"
#include "support/sections.hpp"

namespace patchloom::test {
namespace {

/// Patch for patch, with the same (u,v) and the same number of edges.
void check_same_patches(const PatchSet& a, const PatchSet& b, double tolerance = 1e-11) {
    REQUIRE(a.patches().size() == b.patches().size());
    CHECK(a.edges().size() == b.edges().size());
    double most = 0;
    for (std::size_t i = 0; i < a.patches().size(); ++i) {
        const Patch& p = a.patches()[i];
        const Patch& q = b.patches()[i];
        most = std::max({most, glm::distance(p.domain.min, q.domain.min),
                         glm::distance(p.domain.max, q.domain.max),
                         p.domain.face == q.domain.face ? 0.0 : 1.0});
        for (const glm::dvec2 uv : {glm::dvec2(0, 0.4), {0.3, 1}, {0.6, 0.2}, {0.9, 0.7}}) {
            most = std::max(most, glm::distance(surface_point(a, p, uv), surface_point(b, q, uv)));
        }
    }
    CHECK(most < tolerance);
}

/// An edge is one object, so a crack would show as a side that has left its edge.
MeshReport sound_mesh_of(const PatchSet& set) {
    return check_mesh(set, ok(tessellate(set, {.level = 3})), true);
}

std::vector<std::uint32_t> counting(std::size_t count) {
    std::vector<std::uint32_t> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

NurbsAxis random_axis(std::size_t points, Random& random) {
    NurbsAxis axis{1 + random.below(4), {0}, random.below(3) == 0};
    while (axis.knots.size() < points + (axis.periodic ? 1 : axis.degree + 1)) {
        axis.knots.push_back(axis.knots.back() + random.between(0.2, 1));
    }
    return axis;
}

/// Every kind of step is linear, so the whole loft must follow any affine map.
void check_follows_affine_map(const Deformable& model, Random& random) {
    const glm::dmat4 map = glm::scale(
        glm::rotate(glm::translate(glm::dmat4(1), random.point(3)), 2.0, random.point(1)),
        {1, 1.5, 0.7});
    Points points;
    for (const glm::dvec3& point : model.points()) {
        points.emplace_back(map * glm::dvec4(point, 1));
    }
    const PatchSet set = in_pose(model, points);
    double most = 0;
    for (std::size_t i = 0; i < set.points().size(); ++i) {
        const glm::dvec3 wanted = map * glm::dvec4(model.rest()->points()[i], 1);
        most = std::max(most, glm::distance(set.points()[i], wanted));
    }
    CHECK(most < 1e-10);
}

}  // namespace

TEST_CASE("a deformable NURBS surface is the one that its points and weights would build") {
    Random random(171);
    for (int trial = 0; trial < 24; ++trial) {
        std::array<NurbsSurface, 2> surfaces;
        for (NurbsSurface& surface : surfaces) {
            surface = {random_axis(7, random), random_axis(6, random),
                       shaken(Points(42, glm::dvec3(0)), 1, random)};
        }
        surfaces[1].weights.resize(trial % 2 == 0 ? 0 : 42, 1);
        const std::vector<std::uint32_t> numbers = counting(trial % 3 == 0 ? 84 : 0);
        const Deformable model = ok(deformable_nurbs(surfaces, {numbers}));
        check_same_patches(*model.rest(), ok(nurbs_patches(surfaces)));

        const Points points = shaken(model.points(), 0.5, random);
        std::vector<double> weights(model.weights().size());
        std::ranges::generate(weights, [&] { return random.between(0.5, 2); });
        for (std::size_t i = 0; i < points.size(); ++i) {
            surfaces[i / 42].points[i % 42] = points[i];
            surfaces[i / 42].weights.resize(weights.size() / 2);
            if (!weights.empty()) {
                surfaces[i / 42].weights[i % 42] = weights[i];
            }
        }
        const PatchSet set = in_pose(model, points, weights);
        check_same_patches(set, ok(nurbs_patches(surfaces)));
        sound_mesh_of(set);
    }
}

TEST_CASE("a deformable grid follows its points in every basis") {
    Random random(172);
    for (const CubicBasis& kind :
         {basis::bezier, basis::b_spline, basis::catmull_rom, basis::hermite}) {
        ControlGrid grid{12, 16, shaken(Points(192, glm::dvec3(5)), 1, random), true};
        const Deformable model = ok(deformable_grid(grid, kind));
        grid.points = shaken(grid.points, 1, random);
        check_same_patches(in_pose(model, grid.points), ok(bicubic_patches(grid, kind)));
    }
}

TEST_CASE("numbered points are joined by their numbers, and never because they touch") {
    const Patches pair{flat_square(1, 1), moved({flat_square(1, 1)}, [](glm::dvec3 p) {
                           return p + glm::dvec3(1, 0, 0);
                       })[0]};
    CHECK(ok(Deformable::create(pair)).rest()->edges().size() == 7);

    const Deformable apart = ok(Deformable::create(pair, {counting(8)}));
    CHECK(apart.rest()->edges().size() == 8);
    Points points(apart.points().begin(), apart.points().end());
    points[4].z = 1;
    const PatchSet set = in_pose(apart, points);
    CHECK(surface_point(set, set.patches()[0], {1, 0}).z == 0);
    CHECK(surface_point(set, set.patches()[1], {0, 0}).z == 1);

    std::vector<std::uint32_t> numbers{9, 2, 4, 0, 2, 7, 0, 5};
    const Deformable joined = ok(Deformable::create(pair, {numbers}));
    CHECK(joined.rest()->edges().size() == 7);
    CHECK(joined.points().size() == 10);
    CHECK(joined.points()[7] == glm::dvec3(2, 0, 0));

    numbers[5] = 9;
    check_refused(Deformable::create(pair, {numbers}), ErrorCode::invalid_input, "number 9");
    check_refused(Deformable::create(pair, {counting(3)}), ErrorCode::invalid_argument,
                  "3 numbers for 8");
}

TEST_CASE("seams, poles, T-junctions and turned patches stay closed in every pose") {
    Random random(173);
    const Deformable round = ok(deformable_nurbs(std::array{globe()}));
    const Mesh dented =
        ok(tessellate(in_pose(round, shaken(round.points(), 0.05, random)), {.level = 4}));
    CHECK(ok(inspect(dented)).closed());

    // The second surface has the first one's last row, but ends half way along it and faces down.
    const NurbsAxis line{1, {0, 0, 1, 1}};
    const NurbsAxis arc{2, {0, 0, 0, 1, 1, 1}};
    std::array<NurbsSurface, 2> surfaces{
        {{arc, line, {{0, 0, 0}, {1, 0, 1}, {2, 0, 0}, {0, 1, 0}, {1, 1, 1}, {2, 1, 0}}},
         {arc, line, {{0, 2, 0}, {1, 2, 1}, {2, 2, 0}, {0, 1, 0}, {1, 1, 1}, {2, 1, 0}}}}};
    surfaces[1].u.range = {0, 0.5};
    const std::vector<std::uint32_t> numbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 3, 4, 5};
    const Deformable model = ok(deformable_nurbs(surfaces, {numbers, {.unify_orientation = true}}));
    const Points points = shaken(model.points(), 0.2, random);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        surfaces[i / 6].points[i % 6] = points[numbers[i]];
    }
    const PatchSet set = in_pose(model, points);
    CHECK(set.patches().size() == 3);
    CHECK(set.edges().size() == 10);
    check_same_patches(set, ok(nurbs_patches(surfaces, {.unify_orientation = true})), 1e-9);
}

TEST_CASE("a deformable quadratic loft finds its secondary points again") {
    Random random(174);
    Sections sections;
    for (const std::size_t count : {1, 9, 4, 9, 2, 9}) {
        sections.push_back({shaken(Points(count, glm::dvec3(0)), 1, random)});
    }
    const Deformable model = ok(deformable_quadratic_loft(sections));
    const Points points = shaken(model.points(), 1, random);
    auto next = points.begin();
    for (Section& section : sections) {
        std::ranges::generate(section.points, [&] { return *next++; });
    }
    check_same_patches(in_pose(model, points), ok(quadratic_loft(sections)));
}

TEST_CASE("a deformable Coons patch is the one that its sides would build") {
    Random random(175);
    for (int trial = 0; trial < 6; ++trial) {
        const Points corners = polygon(3 + trial % 2, 2, 0);
        std::vector<NurbsCurve> sides;
        for (std::size_t i = 0; i < corners.size(); ++i) {
            const glm::dvec3& end = corners[(i + 1) % corners.size()];
            sides.push_back({{2, {0, 0, 0, random.between(0.3, 0.7), 1, 1, 1}},
                             {corners[i], glm::mix(corners[i], end, 0.3),
                              glm::mix(corners[i], end, 0.7), end}});
        }
        std::ranges::reverse(sides[1].points);
        std::swap(sides[1], sides[2]);
        const auto blend = static_cast<CoonsBlend>(trial / 2);
        const Deformable model = ok(deformable_coons(sides, blend));

        Points points;
        std::vector<NamedCurve> curves;
        for (NurbsCurve& side : sides) {
            side.points[1] += random.point(0.3);
            side.points[2] += random.point(0.3);
            points.insert(points.end(), side.points.begin(), side.points.end());
            curves.push_back({ok(nurbs_curve(side))});
        }
        check_same_patches(in_pose(model, points), ok(coons(curves, {blend})), 1e-9);
    }
}

TEST_CASE("a deformable loft starts as the plain one, and holds its matching and its caps") {
    Random random(176);
    const Sections smooth{{polygon(9, 1, 0)},
                          {polygon(14, 1.5, 1, 10)},
                          {polygon(11, 0.8, 2)},
                          {polygon(12, 1.2, 3)}};
    const Sections mixed{{ell(0)}, {polygon(16, 1.2, 1)}, {polygon(4, 1, 2)}};
    const Sections tipped{{{{0, 0, -1}}}, smooth[0], smooth[1], {{{-1, 0, 2}, {1, 0, 2}}}};
    const Sections holed{{polygon(4, 2, 0), "", {polygon(10, 0.5, 0)}},
                         {polygon(12, 2, 1), "", {polygon(3, 0.7, 1)}}};
    Sections warped = smooth;
    std::ranges::for_each(warped[0].points, [](glm::dvec3& p) { p.z = 0.3 * p.x * p.y; });
    for (const Sections& sections : {smooth, mixed, tipped, holed, warped}) {
        for (const LoftMethod method :
             {LoftMethod::spline, LoftMethod::ruled, LoftMethod::quadratic, LoftMethod::global}) {
            const LoftOptions options{.method = method, .solid = true};
            const Sections given = shuffled(sections, random);
            const Deformable model = ok(deformable_loft(given, options));
            check_same_patches(*model.rest(), ok(loft(given, options)), 1e-9);
            check_follows_affine_map(model, random);
            CHECK(sound_mesh_of(in_pose(model, shaken(model.points(), 0.02, random))).closed());
        }
    }
}

TEST_CASE("a deformable loft passes through its moved points, even those that were in line") {
    Random random(177);
    Sections flat(5);
    Sections ring(6);
    for (std::size_t i = 0; i < 30; ++i) {
        const std::size_t row = i / 6;
        flat[row].points.emplace_back(i % 6, row, 0);
    }
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const auto turn = glm::rotate(glm::dmat4(1), static_cast<double>(i), {0, 1, 0});
        for (const glm::dvec3& point : polygon(4, 1, 0, 15 * static_cast<double>(i))) {
            ring[i].points.emplace_back(turn * glm::dvec4(point + glm::dvec3(4, 0, 0), 1));
        }
    }
    for (const Deformable& model :
         {ok(deformable_loft(flat)), ok(deformable_loft(ring, {.solid = true, .closed = true})),
          ok(deformable_loft(ring,
                             {.method = LoftMethod::quadratic, .solid = true, .closed = true}))}) {
        check_follows_affine_map(model, random);
        const Points points = shaken(model.points(), 0.2, random);
        const PatchSet set = in_pose(model, points);
        for (const glm::dvec3& point : points) {
            CHECK(has_corner_at(set, point));
        }
    }
}

TEST_CASE("a deformable extrusion follows its profile and its vector") {
    const Deformable model = ok(deformable_extrusion({ell(0)}, {0, 0, 1}, true));
    check_volume(*model.rest(), 3);
    Points points = ell(5);
    points[1].x = points[2].x = 4;
    points.emplace_back(1, 1, 2);
    check_volume(in_pose(model, points), 10);
}

TEST_CASE("a deformable cage keeps to the limit surface of any pose") {
    Random random(178);
    for (int trial = 0; trial < 12; ++trial) {
        Cage cage = random_cage(static_cast<SubdivisionScheme>(trial % 2), random);
        const double tolerance = 0.02;
        if (trial >= 8) {
            // A flat cage shows nothing of how deep its features must be isolated.
            std::ranges::for_each(cage.points, [](glm::dvec3& point) { point.z *= 1e-3; });
        }
        const Deformable model = ok(deformable_subdivision(cage, {tolerance}));
        cage.points = shaken(cage.points, 0.2, random);
        const PatchSet set = in_pose(model, cage.points);
        const Mesh mesh = ok(tessellate(set, {.tolerance = tolerance}));
        check_mesh(set, mesh, true);
        const Mesh limit =
            ok(tessellate(ok(subdivision_patches(cage, {tolerance / 10})), {.level = 2}));
        CHECK(farthest_vertex(limit, mesh) <= tolerance);
    }
}

TEST_CASE("what cannot be deformed, and a bad pose, are refused with the cause") {
    const Sections sections{{polygon(8, 1, 0)}, {polygon(8, 2, 1)}, {polygon(8, 1, 2)}};
    check_refused(deformable_loft(sections, {.method = LoftMethod::monotone}),
                  ErrorCode::invalid_argument, "not linear");
    check_refused(deformable_loft(sections, {.start = {glm::dvec3(0, 0, 1)}}),
                  ErrorCode::invalid_argument, "with a tangent");
    check_refused(deformable_extrusion({.curves = {ok(profile_curve(ell(0)))}}, {0, 0, 1}),
                  ErrorCode::invalid_input, "not curves");
    check_refused(deformable_nurbs({}), ErrorCode::invalid_input, "no patches");

    const Deformable model = ok(deformable_loft(sections));
    Pose pose(model);
    Points points(model.points().begin(), model.points().end());
    check_refused(pose.move(std::span(points).first(3)), ErrorCode::invalid_argument, "24 points");
    check_refused(pose.move(points, std::vector(24, 1.0)), ErrorCode::invalid_argument, "weights");
    check_refused(pose.move(Points(24, glm::dvec3(1))), ErrorCode::invalid_input, "no surface");
    points[5].x = NAN;
    check_refused(pose.move(points), ErrorCode::invalid_input, "not finite");
    CHECK(std::ranges::equal(pose.patches().points(), model.rest()->points()));
}

}  // namespace patchloom::test
