#include <cmath>

#include <glm/vec4.hpp>

#include "support/distance.hpp"
#include "support/shapes.hpp"

namespace patchloom::test {
namespace {

/// The definition, by recursion.
double basis_function(const std::vector<double>& knots, std::size_t i, std::size_t degree,
                      double t) {
    if (degree == 0) {
        return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
    }
    const auto ramp = [&](std::size_t k) {
        return knots[k + degree] == knots[k] ? 0 : (t - knots[k]) / (knots[k + degree] - knots[k]);
    };
    return ramp(i) * basis_function(knots, i, degree - 1, t) +
           (1 - ramp(i + 1)) * basis_function(knots, i + 1, degree - 1, t);
}

/// How much each control point counts at t.
std::vector<double> blend_at(const NurbsAxis& axis, double t) {
    std::vector<double> knots = axis.knots;
    const auto count =
        static_cast<std::ptrdiff_t>(knots.size() - (axis.periodic ? 1 : axis.degree + 1));
    if (axis.periodic) {
        knots.clear();
        for (std::ptrdiff_t i = -std::ptrdiff_t{axis.degree}; i <= count + axis.degree; ++i) {
            const std::ptrdiff_t laps = (i + 9 * count) / count - 9;
            knots.push_back(axis.knots[i - laps * count] +
                            static_cast<double>(laps) * (axis.knots.back() - axis.knots.front()));
        }
    }
    std::vector<double> blend(count);
    for (std::size_t i = 0; i + axis.degree + 1 < knots.size(); ++i) {
        blend[i % count] += basis_function(knots, i, axis.degree, t);
    }
    return blend;
}

NurbsAxis random_axis(Random& random) {
    const std::uint32_t style = random.below(3);
    NurbsAxis axis{
        .degree = 1 + random.below(5), .knots = {random.between(-5, 5)}, .periodic = style == 0};
    const std::size_t count =
        axis.periodic ? 4 + random.below(4) : 2 * axis.degree + 3 + random.below(4);
    for (std::size_t repeats = 1; axis.knots.size() < count;) {
        const bool clamp = style == 1 && (axis.knots.size() <= axis.degree ||
                                          axis.knots.size() >= count - axis.degree);
        const bool repeat = repeats < axis.degree && random.below(4) == 0 &&
                            axis.knots.size() != axis.degree + 1 && !axis.periodic;
        repeats = repeat ? repeats + 1 : 1;
        axis.knots.push_back(axis.knots.back() + (clamp || repeat ? 0 : random.between(0.2, 2)));
    }
    return axis;
}

}  // namespace

TEST_CASE("patches equal their NURBS surface in its own (u,v), for any knots") {
    for (std::uint32_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        NurbsSurface surface{random_axis(random), random_axis(random)};
        const std::size_t columns = blend_at(surface.u, 0).size();
        while (surface.points.size() < columns * blend_at(surface.v, 0).size()) {
            surface.points.push_back(random.point(1));
            surface.weights.push_back(seed % 2 == 0 ? 1 : random.between(0.3, 3));
        }
        const PatchSet set = ok(nurbs_patches({&surface, 1}));
        CHECK(set.is_rational() == (seed % 2 == 1));
        double worst = 0;
        for (const Patch& patch : set.patches()) {
            const glm::dvec2 own(random.between(0, 1), random.between(0, 1));
            const glm::dvec2 uv = glm::mix(patch.domain.min, patch.domain.max, own);
            const std::vector<double> in_u = blend_at(surface.u, uv.x);
            const std::vector<double> in_v = blend_at(surface.v, uv.y);
            glm::dvec4 sum(0);
            for (std::size_t i = 0; i < surface.points.size(); ++i) {
                sum += in_u[i % columns] * in_v[i / columns] * surface.weights[i] *
                       glm::dvec4(surface.points[i], 1);
            }
            worst = std::max(worst, glm::distance(glm::dvec3(sum) / sum.w,
                                                  reference::evaluate(set, patch, own).position));
        }
        CHECK(worst < 1e-11);
        if (surface.u.periodic && surface.v.periodic) {
            CHECK(set.edges().size() == 2 * set.patches().size());
        }
    }
}

TEST_CASE("a NURBS sphere is exact, normals and poles included") {
    const PatchSet set = sphere();
    for (const Patch& patch : set.patches()) {
        for (const glm::dvec2 uv : {glm::dvec2(0.3, 0.6), {0, 0}, {0.7, 1}, {1, 0.2}}) {
            const SurfacePoint point = reference::evaluate(set, patch, uv);
            CHECK(glm::length(point.position) == doctest::Approx(1).epsilon(1e-14));
            CHECK(glm::distance(point.position, point.normal) < 1e-5);
        }
    }
}

TEST_CASE("a range keeps part of a surface") {
    const NurbsSurface surface{{1, {0, 0, 1, 2, 2}, false, glm::dvec2(0.5, 1.25)},
                               {1, {3, 3, 4, 4}},
                               {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 1, 0}, {1, 1, 0}, {2, 1, 0}}};
    const PatchSet set = ok(nurbs_patches({&surface, 1}));
    CHECK(set.bounds().min == glm::dvec3(0.5, 0, 0));
    CHECK(set.bounds().max == glm::dvec3(1.25, 1, 0));
    CHECK(set.patches()[1].domain.max == glm::dvec2(1.25, 4));
}

TEST_CASE("a broken surface is refused") {
    const auto refused = [](const std::function<void(NurbsSurface&)>& spoil,
                            std::string_view words) {
        NurbsSurface surface{{1, {0, 0, 1, 1}}, {1, {0, 0, 1, 1}}, flat_square(1, 1).points};
        spoil(surface);
        check_refused(nurbs_patches({&surface, 1}), ErrorCode::invalid_input, words);
    };
    refused([](NurbsSurface& s) { s.u.knots = {0, 1, 0, 1}; }, "surface 1: the knots in u");
    refused([](NurbsSurface& s) { s.v.knots = {0, 1}; }, "at least 4 knots in v");
    refused([](NurbsSurface& s) { s.v.knots = {2, 2, 2, 2}; }, "the range of v");
    refused([](NurbsSurface& s) { s.u.range = {0, 2}; }, "outside the knots'");
    refused([](NurbsSurface& s) { s.points.pop_back(); }, "2 by 2 control points");
    refused([](NurbsSurface& s) { s.weights = {1, 1, 0, 1}; }, "must be positive");
}

}  // namespace patchloom::test
