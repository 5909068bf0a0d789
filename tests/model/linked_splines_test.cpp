#include <glm/ext/matrix_transform.hpp>

#include "support/curves.hpp"

namespace patchloom::test {
namespace {

using Splines = std::vector<LinkedSpline>;

CurveSample linked_place(const std::vector<Curve>& curves, const Link& link) {
    const Curve& curve = curves[link.spline];
    const ArcLength length(curve);
    return curve.sample(link.homogeneous ? length.parameter_at(link.amount * length.total())
                                         : link.amount * curve.end());
}

}  // namespace

TEST_CASE("every link of a random web holds, loops and all") {
    Random random(171);
    const glm::dmat3 turn(0.5 * glm::rotate(glm::dmat4(1), glm::radians(30.0), {0, 0, 1}));
    for (int trial = 0; trial < 20; ++trial) {
        const auto any_link = [&] {
            return Link{random.below(6), random.between(0.1, 0.55), false, trial % 2 == 0};
        };
        Splines splines(6);
        for (LinkedSpline& spline : splines) {
            spline.closed = random.below(3) == 0;
            spline.vertices = {{random.point(5), random.point(3)},
                               {random.point(5), random.point(3), random.point(3)},
                               {any_link(), TangentLink{any_link(), 0.5, 30}}};
        }
        const std::vector<Curve> curves = ok(solve_links(splines));
        for (std::size_t i = 0; i < curves.size(); ++i) {
            const LinkedVertex& last = splines[i].vertices[2];
            const CurveSample end = curves[i].spans()[1].sample(1);
            check_near(end.position, linked_place(curves, std::get<Link>(last.point)).position,
                       1e-8);
            check_near(end.first,
                       turn * linked_place(curves, std::get<TangentLink>(last.tangent).place).first,
                       1e-8);
            check_near(curves[i].spans()[1].sample(0).first,
                       std::get<0>(*splines[i].vertices[1].leaving));
        }
    }
}

TEST_CASE("an amount wraps or is clamped, by length or by segment, on any curve") {
    const LinkedSpline rail{.fixed = ok(polyline(Points{{0, 0, 0}, {1, 0, 0}, {4, 0, 0}}))};
    const auto x_at = [&](const Link& link) {
        return ok(solve_links(Splines{rail, {{{link}, {glm::dvec3(1)}}}}))[1].at(0).x;
    };
    CHECK(x_at({0, 0.5}) == doctest::Approx(2));
    CHECK(x_at({0, 0.5, false, false}) == doctest::Approx(1));
    CHECK(x_at({0, 1.25}) == doctest::Approx(4));
    CHECK(x_at({0, -0.25, true}) == doctest::Approx(3));
}

TEST_CASE("a loop with no one solution names its links") {
    const Splines pair{{{{glm::dvec3(0)}, {Link{1, 1}}}, false, "left"},
                       {{{glm::dvec3(1)}, {Link{0, 1}}}, false, "right"}};
    check_refused(solve_links(pair), ErrorCode::invalid_input,
                  "no one solution: the point of vertex 2 of left on right; the point of vertex 2 "
                  "of right on left");
    check_refused(solve_links(std::span(pair).first(1)), ErrorCode::invalid_input,
                  "needs a spline");
}

TEST_CASE("a long chain of links needs no deep stack") {
    Splines chain(100'000);
    for (std::size_t i = 0; i < chain.size(); ++i) {
        chain[i].vertices = {{glm::dvec3(0)}, {Link{i + 1, 1}}};
    }
    chain.back().vertices[1].point = glm::dvec3(7);
    check_near(ok(solve_links(chain))[0].at(1), glm::dvec3(7));
}

}  // namespace patchloom::test
