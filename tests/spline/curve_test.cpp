#include <numbers>

#include "support/curves.hpp"

namespace patchloom::test {

TEST_CASE("a Bezier span has the values and derivatives of its polynomial") {
    const Bezier twisted{{{0, 0, 0}, {1.0 / 3, 0, 0}, {2.0 / 3, 1.0 / 3, 0}, {1, 1, 1}}};
    for (const double t : {0.0, 0.3, 0.8, 1.0}) {
        const CurveSample sample = twisted.sample(t);
        check_near(sample.position, {t, t * t, t * t * t});
        check_near(sample.first, {1, 2 * t, 3 * t * t});
        check_near(sample.second, {0, 2, 6 * t});
    }
    CHECK(twisted.sample(0).curvature() == doctest::Approx(2));
    check_near(Bezier{{{0, 0, 0}, {0, 0, 0}, {0, 2, 0}}}.direction(0), {0, 1, 0});
}

TEST_CASE("splitting, elevating and reversing keep a span's shape") {
    Random random(100);
    for (std::size_t degree = 1; degree < limits::max_degree; ++degree) {
        Bezier span{scattered(degree + 1, random)};
        while (degree % 2 == 0 && span.weights.size() <= degree) {
            span.weights.push_back(random.between(0.2, 5));
        }
        const double cut = random.between(0.1, 0.9);
        const double t = random.between(0, 1);
        const auto [before, after] = span.split(cut);
        CHECK(before.points.back() == after.points.front());
        check_near(before.at(t), span.at(t * cut));
        check_near(after.at(t), span.at(std::lerp(cut, 1.0, t)));
        CHECK(span.elevated().degree() == degree + 1);
        check_near(span.elevated().at(t), span.at(t));
        check_near(span.reversed().at(1 - t), span.at(t));
    }
}

TEST_CASE("a Hermite curve has its points and tangents") {
    Random random(101);
    const Points points = scattered(4, random);
    const Points tangents = scattered(4, random);
    const Curve ring = ok(hermite(points, tangents, true));
    CHECK(ring.is_closed());
    for (std::size_t i = 0; i < 8; ++i) {
        check_near(ring.at(static_cast<double>(i)), points[i % 4]);
        check_near(ring.sample(static_cast<double>(i)).first, tangents[i % 4]);
    }
}

TEST_CASE("arcs and circles are exact") {
    Random random(102);
    for (const double degrees : {1.0, 90.0, -135.0, 271.0, 360.0}) {
        const glm::dvec3 centre = random.point(5);
        const Curve curve = ok(arc(centre, {0, 0, 3}, centre + glm::dvec3(2, 0, 0), degrees));
        const double radians = degrees * std::numbers::pi / 180;
        check_near(curve.at(curve.end()),
                   centre + 2.0 * glm::dvec3(std::cos(radians), std::sin(radians), 0));
        CHECK(curve.is_closed() == (degrees == 360));
        const CurveSample sample = curve.sample(random.between(0, curve.end()));
        CHECK(std::abs(glm::distance(sample.position, centre) - 2) < 1e-14);
        CHECK(sample.curvature() == doctest::Approx(0.5).epsilon(1e-9));
    }
    check_near(ok(circle({1, 0, 0}, {0, 0, -1}, 2)).at(90), {1, -2, 0});
}

TEST_CASE("inserting a knot changes nothing") {
    Random random(103);
    for (std::uint32_t degree = 1; degree < 8; ++degree) {
        NurbsCurve given = random_nurbs(degree, random);
        if (degree % 2 == 0) {
            given.axis.periodic = true;
            given.axis.knots.clear();
            while (given.axis.knots.size() <= given.points.size()) {
                given.axis.knots.push_back(static_cast<double>(given.axis.knots.size()) +
                                           random.between(0, 0.5));
            }
        }
        const Curve before = ok(nurbs_curve(given));
        const NurbsCurve finer =
            ok(insert_knot(given, random.between(before.start(), before.end())));
        const Curve after = ok(nurbs_curve(finer));
        CHECK(finer.points.size() == given.points.size() + 1);
        CHECK(after.spans().size() == before.spans().size() + 1);
        for (int trial = 0; trial < 20; ++trial) {
            const double t = random.between(before.start(), before.end());
            check_near(after.at(t), before.at(t));
        }
    }
}

TEST_CASE("a broken curve is refused") {
    const Bezier line{{{0, 0, 0}, {1, 0, 0}}};
    CHECK_FALSE(Curve::create({}));
    CHECK_FALSE(Curve::create({line, line}));
    CHECK_FALSE(Curve::create({line}, {1, 1}));
    CHECK_FALSE(Curve::create({{line.points, {1, 0}}}));
    CHECK_FALSE(circle({}, {0, 0, 1}, 0));
    CHECK_FALSE(arc({}, {0, 0, 1}, {0, 0, 2}, 90));
    CHECK_FALSE(hermite(line.points, std::span(line.points).first(1)));
    CHECK_FALSE(nurbs_curve({{1, {0, 0, 1}}, line.points}));
    CHECK_FALSE(insert_knot({{1, {0, 0, 1, 1}}, line.points}, 2));
}

}  // namespace patchloom::test
