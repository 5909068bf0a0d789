#include "support/curves.hpp"

namespace patchloom::test {

TEST_CASE("a spline passes through its points and is C2, with every spacing") {
    Random random(110);
    for (int trial = 0; trial < 36; ++trial) {
        const auto spacing = static_cast<Spacing>(trial % 3);
        const bool periodic = trial % 2 == 0;
        const Points points = scattered(3 + trial / 3, random);
        const Curve curve = ok(interpolate(points, {spacing, periodic}));
        CHECK(curve.is_closed() == periodic);
        for (std::size_t i = 0; i < points.size(); ++i) {
            check_near(curve.at(curve.breaks()[i]), points[i]);
        }
        const double chord = glm::distance(points[0], points[1]);
        CHECK(curve.breaks()[1] ==
              doctest::Approx(std::array{1.0, chord, std::sqrt(chord)}[trial % 3]));
        for (const Joint& joint : joints_of(curve)) {
            CHECK(joint.continuity == Continuity::c2);
        }
    }
}

TEST_CASE("a spline gives back a cubic from its tangents, and a parabola without them") {
    const auto cubic = [](double t) { return glm::dvec3(t, t * t, t * t * t); };
    const Points points = sampled(5, [&](double t) { return cubic(5 * t); });
    check_near(
        ok(interpolate(points, {Spacing::uniform, false, {{1, 0, 0}}, {{1, 8, 48}}})).at(2.6),
        cubic(2.6));
    const glm::dvec3 inferred = ok(interpolate(points, {Spacing::uniform})).at(0.4);
    CHECK(inferred.y == doctest::Approx(0.16));
    CHECK_FALSE(interpolate(Points(3)));
}

TEST_CASE("Chebyshev nodes tame Runge's function") {
    const auto runge = [](double t) { return glm::dvec3(t, 1 / (1 + 25 * t * t), 0); };
    const auto through = [&](const std::vector<double>& nodes) {
        Points points(nodes.size());
        std::ranges::transform(nodes, points.begin(), runge);
        return ok(Lagrange::create(nodes, points));
    };
    std::vector<double> even;
    while (even.size() < 21) {
        even.push_back(static_cast<double>(even.size()) / 10 - 1);
    }
    CHECK(glm::distance(through(even).at(0.97), runge(0.97)) > 10);
    check_near(through(chebyshev_nodes(21, -1, 1)).at(0.97), runge(0.97), 0.02);
    check_near(through(chebyshev_nodes(1000, -1, 1)).at(0.97), runge(0.97));

    const Lagrange small = through(chebyshev_nodes(9, -1, 1));
    check_near(ok(small.curve()).at(0.3), small.at(0.3));
    CHECK_FALSE(Lagrange::create({0, 0}, Points(2)));
}

}  // namespace patchloom::test
