// Our curves beside Open CASCADE's.
#include "support/curves.hpp"

#include <map>

#include <GCPnts_AbscissaPoint.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>

namespace patchloom::test {
namespace {

glm::dvec3 ours(const gp_XYZ& point) {
    return {point.X(), point.Y(), point.Z()};
}

template <class Array, class Range, class Convert = std::identity>
Array array_of(const Range& values, const Convert& convert = {}) {
    Array array(1, static_cast<int>(std::size(values)));
    std::transform(std::begin(values), std::end(values), array.begin(), convert);
    return array;
}

TColgp_Array1OfPnt theirs(const Points& points) {
    return array_of<TColgp_Array1OfPnt>(points,
                                        [](const glm::dvec3& p) { return gp_Pnt(p.x, p.y, p.z); });
}

void check_alike(const Curve& curve, const Handle(Geom_BSplineCurve) & peer, Random& random) {
    for (int trial = 0; trial < 20; ++trial) {
        const double t = random.between(curve.start(), curve.end());
        gp_Pnt position;
        gp_Vec first;
        gp_Vec second;
        peer->D2(t, position, first, second);
        check_near(curve.sample(t).position, ours(position.XYZ()), 1e-9);
        check_near(curve.sample(t).first, ours(first.XYZ()), 1e-8);
        check_near(curve.sample(t).second, ours(second.XYZ()), 1e-7);
    }
    CHECK(ArcLength(curve).total() ==
          doctest::Approx(GCPnts_AbscissaPoint::Length(GeomAdaptor_Curve(peer), 1e-10))
              .epsilon(1e-5));
}

}  // namespace

TEST_CASE("NURBS curves agree with the peer's") {
    Random random(120);
    for (std::uint32_t degree = 1; degree < 10; ++degree) {
        const NurbsCurve given = random_nurbs(degree, random);
        std::map<double, int> knots;
        std::ranges::for_each(given.axis.knots, [&](double knot) { ++knots[knot]; });
        check_alike(
            ok(nurbs_curve(given)),
            new Geom_BSplineCurve(
                theirs(given.points), array_of<TColStd_Array1OfReal>(given.weights),
                array_of<TColStd_Array1OfReal>(knots, [](auto knot) { return knot.first; }),
                array_of<TColStd_Array1OfInteger>(knots, [](auto knot) { return knot.second; }),
                static_cast<int>(degree)),
            random);
    }
}

TEST_CASE("interpolating splines agree with the peer's") {
    Random random(121);
    for (std::size_t count = 3; count < 12; ++count) {
        const Points points = scattered(count, random);
        const Curve curve =
            ok(interpolate(points, {.start_tangent = {{1, 0, 0}}, .end_tangent = {{0, 0.6, 0.8}}}));
        GeomAPI_Interpolate peer(new TColgp_HArray1OfPnt(theirs(points)), false, 1e-9);
        peer.Load({1, 0, 0}, {0, 0.6, 0.8}, false);
        peer.Perform();
        check_alike(curve, peer.Curve(), random);
    }
}

}  // namespace patchloom::test
