#include <numbers>

#include "support/curves.hpp"

namespace patchloom::test {

TEST_CASE("arc length and its inverse match closed forms") {
    const ArcLength parabola(ok(Curve::create({{{{0, 0, 0}, {0.5, 0, 0}, {1, 1, 0}}}})));
    const auto exact = [](double t) {
        return (2 * t * std::hypot(1, 2 * t) + std::asinh(2 * t)) / 4;
    };
    for (const double t : {0.0, 0.37, 1.0}) {
        CHECK(std::abs(parabola.length_to(t) - exact(t)) < 1e-12);
        CHECK(std::abs(parabola.parameter_at(exact(t)) - t) < 1e-11);
    }
    const Curve ring = ok(circle({}, {0, 0, 1}, 3));
    CHECK(std::abs(ArcLength(ring).total() - 6 * std::numbers::pi) < 1e-11);
    check_near(ring.at(ArcLength(ring).parameter_at(3)), {3 * std::cos(1), 3 * std::sin(1), 0},
               1e-10);

    const ArcLength there_and_back(ok(Curve::create({{{{0, 0, 0}, {2, 0, 0}, {1, 0, 0}}}})));
    CHECK(std::abs(there_and_back.total() - 5.0 / 3) < 1e-10);
}

TEST_CASE("on a helix, a rotation-minimising frame lags Frenet's by the torsion") {
    const auto at = [](double t) { return glm::dvec3(3 * std::cos(t), 3 * std::sin(t), 4 * t); };
    const Curve helix =
        ok(interpolate(sampled(400, [&](double t) { return at(4 * t); }), {Spacing::uniform}));
    const std::vector<CurveFrame> frames =
        rotation_minimising_frames(helix, std::array{50.0, 350.0});
    const CurveFrame frenet = frenet_frame(helix, 350).value();
    check_near(frenet.normal, {-std::cos(3.5), -std::sin(3.5), 0}, 1e-4);
    const double lag = 4.0 / 25 * 5 * 3;
    check_near(frames[1].normal, std::cos(lag) * frenet.normal - std::sin(lag) * frenet.binormal,
               1e-4);
    check_near(frames[1].binormal, glm::cross(frames[1].tangent, frames[1].normal));
}

TEST_CASE("a rotation-minimising frame does not flip at an inflection or a corner") {
    const Curve wave = ok(Curve::create(
        {{{{0, 0, 0}, {1, 1, 0}, {2, -1, 0}, {3, 0, 0}}}, {{{3, 0, 0}, {3, -2, 0}}}}));
    CHECK_FALSE(frenet_frame(wave, 0.5));
    for (const CurveFrame& frame :
         rotation_minimising_frames(wave, std::array{0.0, 0.5, 0.9, 2.0}, {0, 0, 1})) {
        check_near(frame.normal, {0, 0, 1});
    }
}

TEST_CASE("joints are told apart") {
    const auto joint_to = [](Points next) {
        return joints_of(
                   ok(Curve::create({{{{-2, 1, 0}, {-1, 0, 0}, {0, 0, 0}}}, {std::move(next)}})))
            .at(0);
    };
    CHECK(joint_to({{0, 0, 0}, {1, 1, 0}}).continuity == Continuity::c0);
    CHECK(joint_to({{0, 0, 0}, {1, 1, 0}}).degrees == doctest::Approx(45));
    CHECK(joint_to({{0, 0, 0}, {5, 0, 0}}).continuity == Continuity::g1);
    CHECK(joint_to({{0, 0, 0}, {2, 0, 0}}).continuity == Continuity::c1);
    CHECK(joint_to({{0, 0, 0}, {1, 0, 0}, {2, 1, 0}}).continuity == Continuity::c2);
}

}  // namespace patchloom::test
