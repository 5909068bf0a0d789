#include <numbers>

#include "support/sections.hpp"

namespace patchloom::test {
namespace {

constexpr double pi = std::numbers::pi;
const SweepOptions kept_upright{.frame = SweepFrame::upright};

Section ring_profile(double radius, const glm::dvec3& centre = {0, 0, 0},
                     const glm::dvec3& normal = {0, 0, 1}) {
    return {.curves = {ok(circle(centre, normal, radius))}};
}

Section square_profile(double half) {
    return {.curves = {ok(polyline(polygon(4, half * std::sqrt(2), 0, 45), true))}};
}

Result<PatchSet> swept_solid(const Section& profile, const Curve& path, SweepOptions options = {}) {
    options.solid = true;
    return sweep({&profile, 1}, path, options);
}

}  // namespace

TEST_CASE("an extrusion holds its area times its height, with holes and at a slant") {
    Section plate = square_profile(2);
    plate.curves.push_back(ok(circle({0.5, 0, 0}, {0, 0, -1}, 1)));
    check_volume(extrude(plate, {1, 2, -3}, true), 3 * (16 - pi));
    check_refused(extrude(plate, {1, 0, 0}, true), ErrorCode::invalid_input, "no volume");
    check_refused(extrude(plate, {0, 0, 0}), ErrorCode::invalid_input, "vector");
}

TEST_CASE("a revolve obeys Pappus, whole or in part, either way, on the axis or off it") {
    const Section half_disc{.curves = {ok(arc({0, 0, 0}, {0, 1, 0}, {0, 0, 1}, 180))}};
    const Section upright{{{2, 0, 0}, {2, 0, 1}}};
    for (const double degrees : {360.0, -360.0, 180.0, 50.0, -275.0}) {
        const RevolveOptions options{.degrees = degrees, .solid = true};
        const double share = std::abs(degrees) / 360;
        check_volume(revolve(ring_profile(1, {3, 0, 0}, {0, 1, 0}), options), share * 6 * pi * pi);
        check_volume(revolve(half_disc, options), share * 4 * pi / 3);
        check_volume(revolve(upright, options), share * 4 * pi);
    }
    check_volume(revolve(half_disc), 4 * pi / 3);
    check_volume(revolve({.curves = {half_disc.curves[0].reversed()}}), 4 * pi / 3);
    check_refused(revolve(ring_profile(1, {0.5, 0, 0}, {0, 1, 0}), {.solid = true}),
                  ErrorCode::invalid_input, "crosses the axis");
}

TEST_CASE("a mitred sweep keeps its section round any corners, open or closed, in any pose") {
    Random random(151);
    for (int trial = 0; trial < 8; ++trial) {
        Points corners = polygon(5, 6, 0);
        const glm::dvec3 far = trial < 4 ? glm::dvec3(0) : random.point(1e6);
        std::ranges::for_each(corners, [&](glm::dvec3& p) { p += far + random.point(1.5); });
        const Curve path = ok(polyline(corners, trial % 2 == 0));
        check_volume(swept_solid(ring_profile(0.5), path), pi / 4 * ArcLength(path).total());
    }
}

TEST_CASE("a sweep is within its fit of the true surface") {
    const PatchSet tube = ok(swept_solid(ring_profile(1), ok(circle({}, {0, 0, 1}, 4))));
    Random random(152);
    for (const Patch& patch : tube.patches()) {
        const glm::dvec3 p =
            reference::evaluate(tube, patch, {random.between(0, 1), random.between(0, 1)}).position;
        CHECK(std::abs(std::hypot(std::hypot(p.x, p.y) - 4, p.z) - 1) <
              1e-7 * tube.bounds().diagonal());
    }
    CHECK(ok(measure_smoothness(tube)).g0_edges == 0);
}

TEST_CASE(
    "a closed path in space closes with no jump, and a twist may bring one corner to another") {
    const Curve path = ok(interpolate(
        sampled(12,
                [](double t) {
                    return glm::dvec3(5 * std::cos(2 * pi * t), 4 * std::sin(2 * pi * t),
                                      std::sin(4 * pi * t) + std::cos(6 * pi * t) / 2);
                }),
        {.periodic = true}));
    for (const SweepFrame frame : {SweepFrame::rotation_minimising, SweepFrame::frenet}) {
        check_volume(swept_solid(square_profile(0.3), path, {.frame = frame}),
                     0.36 * ArcLength(path).total());
    }
    check_volume(swept_solid(square_profile(0.3), path, {.twist = 90}),
                 0.36 * ArcLength(path).total());
    check_refused(swept_solid(square_profile(0.3), path, {.twist = 30}), ErrorCode::invalid_input,
                  "come back");
}

TEST_CASE("a Frenet frame follows a helix, and does not flip at an inflection or a straight") {
    const Section strip{{{0, 0, 0}, {0.5, 0, 0}}};
    const PatchSet ramp =
        ok(sweep({&strip, 1}, ok(helix({2, 3, 2})), {.frame = SweepFrame::frenet}));
    for (const Patch& patch : ramp.patches()) {
        CHECK(glm::length(glm::dvec2(reference::evaluate(ramp, patch, {1, 0.3}).position)) ==
              doctest::Approx(1.5).epsilon(1e-5));
    }
    const Curve wiggle = ok(Curve::create(
        {{{{-3, -3, 0}, {0, 0, 0}}}, {{{0, 0, 0}, {3, 3, 0}, {6, -3, 0}, {9, 0, 0}}}}));
    const PatchSet flat = ok(sweep({&strip, 1}, wiggle, {.frame = SweepFrame::frenet}));
    CHECK(flat.bounds().max.z - flat.bounds().min.z < 1e-6);
    CHECK(ok(measure_smoothness(flat)).g0_edges == 0);
}

TEST_CASE("a sweep scales, blends its profiles, and may keep them as they are") {
    const Curve straight = ok(polyline(Points{{0, 0, 0}, {0, 3, 0}}));
    check_volume(swept_solid(square_profile(1), straight, {.scales = {1, 0}}), 4);
    check_volume(sweep(Sections{ring_profile(2), ring_profile(1)}, straight, {.solid = true}),
                 7 * pi);
    const Curve bowed = ok(Curve::create({{{{0, 0, 0}, {0, 0, 1}, {2, 0, 3}}}}));
    check_volume(swept_solid(square_profile(1), bowed, {.frame = SweepFrame::fixed}), 12);
}

TEST_CASE("a sweep reports a profile that is too wide") {
    for (const Curve& path :
         {ok(arc({}, {0, 0, 1}, {0.9, 0, 0}, 90)),
          ok(polyline(Points{{0, 0, 0}, {4, 0, 0}, {4, 1.5, 0}, {0, 1.5, 0}}))}) {
        CHECK(contains(swept_solid(ring_profile(1), path).warnings().at(0), "wider than the bend"));
        CHECK(swept_solid(ring_profile(0.7), path).warnings().empty());
    }
}

TEST_CASE("a sweep warns where distant stretches run into each other") {
    const auto spring = [](double pitch) {
        return swept_solid(ring_profile(0.5), ok(helix({.radius = 3, .pitch = pitch, .turns = 2})));
    };
    CHECK(contains(spring(0.8).warnings().at(0), "passes through itself"));
    CHECK(spring(1.1).warnings().empty());
}

TEST_CASE("a profile out of the xy plane stays where it is drawn") {
    const Curve coil = ok(helix({.radius = 3, .pitch = 2, .turns = 1.5}));
    const Section axial{.curves = {ok(polyline(Points{{4, 0, 0}, {5, 0, 0}, {4, 0, 1}}, true))}};
    const Result<PatchSet> thread = swept_solid(axial, coil, {.frame = SweepFrame::frenet});
    check_volume(thread, 1.5 * 2 * pi * (4 + 1.0 / 3) * 0.5);
    CHECK(has_corner_at(ok(thread), {5, 0, 0}));

    const Curve bend = ok(arc({5, 0, 0}, {0, 1, 0}, {1, 0, 0}, 90));
    check_volume(swept_solid(ring_profile(0.5, {2, 0, 0}), bend, {.in_place = true}),
                 pi / 4 * 3 * pi / 2);
    check_refused(swept_solid(ring_profile(0.5, {1, 0, 0}, {0, 1, 0}), bend),
                  ErrorCode::invalid_input, "runs along it");
}

TEST_CASE("an upright sweep turns only about up") {
    const Curve stair = ok(helix({.radius = 3, .pitch = 12, .turns = 0.5}));
    const Result<PatchSet> rail = swept_solid(square_profile(0.5), stair, kept_upright);
    check_volume(rail, 3 * pi);
    CHECK(ok(rail).bounds().max.z == doctest::Approx(6.5));
    check_refused(
        swept_solid(square_profile(0.5), ok(polyline(Points{{0, 0, 0}, {0, 0, 1}})), kept_upright),
        ErrorCode::invalid_input, "cannot stay upright");
}

TEST_CASE("a rail steers a sweep's x axis") {
    const Curve axis = ok(polyline(Points{{0, 0, 0}, {0, 0, 4}}));
    const Section blade{.curves = {ok(polyline(Points{{0.5, 0, 0}, {1, 0, 0}}))}};
    const Curve rail = ok(helix({.radius = 2, .pitch = 4, .turns = 1}));
    for (const Curve& either : {rail, rail.reversed()}) {
        const Mesh helicoid = ok(cpu::tessellate(ok(sweep({&blade, 1}, axis, {.rail = either}))));
        for (const glm::vec3& position : helicoid.positions) {
            const glm::dvec3 p = helicoid.origin + glm::dvec3(position);
            CHECK(std::abs(std::remainder(std::atan2(p.y, p.x) - pi / 2 * p.z, 2 * pi)) < 1e-5);
        }
    }
    check_refused(sweep({&blade, 1}, axis, {.rail = axis}), ErrorCode::invalid_input,
                  "the rail is not to one side");
}

TEST_CASE("a torus whose tube is wider than its ring fills the hole") {
    for (const double ring : {0.3, 0.9, 1.0}) {
        const double height = std::sqrt(1 - ring * ring);
        check_volume(solids::torus({1, 2, 3}, {1, 1, 0}, ring, 1),
                     2 * pi * (height * (2 + ring * ring) / 3 + ring * (pi - std::acos(ring))));
    }
}

}  // namespace patchloom::test
