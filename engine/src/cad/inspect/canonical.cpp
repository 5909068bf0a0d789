// Canonical recognition. Many systems write a cylinder or a circle as a spline, and whoever
// measures it still wants its radius. Each form is fitted in closed form, and kept only if all
// samples lie on it.
#include <algorithm>

#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

#include "cad/inspect/queries.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

/// The misfit that is allowed, as a share of how far the form bends. A circle made of eight cubics
/// passes, and one of four, which is 3e-4 of its radius off, does not.
constexpr double allowed_misfit = 1e-4;

template <class Range, class Measure>
auto farthest(const Range& items, const Measure& measure) {
    return *std::ranges::max_element(items, {}, measure);
}

/// The centre and radius of position = centre + radius × normal, if that holds.
std::optional<std::pair<glm::dvec3, double>> round_fit(std::span<const SurfaceSample> samples) {
    SurfaceSample mean;
    for (const SurfaceSample& sample : samples) {
        mean.position += sample.position / static_cast<double>(samples.size());
        mean.normal += sample.normal / static_cast<double>(samples.size());
    }
    double covariance = 0;
    double variance = 0;
    for (const SurfaceSample& sample : samples) {
        const glm::dvec3 turn = sample.normal - mean.normal;
        covariance += glm::dot(sample.position - mean.position, turn);
        variance += glm::dot(turn, turn);
    }
    const double radius = std::abs(covariance / variance);
    const glm::dvec3 centre = mean.position - covariance / variance * mean.normal;
    const double slack = allowed_misfit * radius * variance / static_cast<double>(samples.size());
    const bool fits = std::ranges::all_of(samples, [&](const SurfaceSample& sample) {
        return std::abs(glm::distance(sample.position, centre) - radius) < slack;
    });
    return fits ? std::optional(std::pair(centre, radius)) : std::nullopt;
}

/// The direction that makes one angle with every normal, if there is one.
std::optional<glm::dvec3> axis_of_normals(std::span<const SurfaceSample> samples) {
    const glm::dvec3 first = samples[0].normal;
    const glm::dvec3 chord =
        farthest(samples,
                 [&](const SurfaceSample& sample) { return glm::distance(sample.normal, first); })
            .normal -
        first;
    const auto across = [&](const SurfaceSample& sample) {
        return glm::cross(chord, sample.normal - first);
    };
    const glm::dvec3 axis = unit_or_zero(across(farthest(
        samples, [&](const SurfaceSample& sample) { return glm::length(across(sample)); })));
    const bool fits =
        axis != glm::dvec3(0) && std::ranges::all_of(samples, [&](const SurfaceSample& sample) {
            return std::abs(glm::dot(sample.normal - first, axis)) <
                   allowed_misfit * glm::dot(chord, chord);
        });
    return fits ? std::optional(axis) : std::nullopt;
}

/// The point that every tangent plane goes through, if there is one.
std::optional<glm::dvec3> apex_of(std::span<const SurfaceSample> samples) {
    const glm::dvec3 origin = samples[0].position;
    glm::dmat3 squares(0);
    glm::dvec3 heights(0);
    for (const SurfaceSample& sample : samples) {
        squares += glm::outerProduct(sample.normal, sample.normal);
        heights += sample.normal * glm::dot(sample.normal, sample.position - origin);
    }
    const glm::dvec3 apex = origin + glm::inverse(squares) * heights;
    const bool fits = std::ranges::all_of(samples, [&](const SurfaceSample& sample) {
        return std::abs(glm::dot(sample.normal, sample.position - apex)) <
               allowed_misfit * glm::distance(sample.position, apex);
    });
    return fits ? std::optional(apex) : std::nullopt;
}

}  // namespace

void recognise_surface(std::vector<SurfaceSample> samples, FaceFacts& facts) {
    if (samples.empty()) {
        return;
    }
    const std::optional<glm::dvec3> axis = axis_of_normals(samples);
    if (!axis) {
        if (const auto sphere = round_fit(samples)) {
            facts = {SurfaceKind::sphere, facts.area, Axis{sphere->first}, sphere->second};
        }
        return;
    }
    const double lean = std::abs(glm::dot(samples[0].normal, *axis));
    if (lean > allowed_misfit) {
        if (const std::optional<glm::dvec3> apex = apex_of(samples)) {
            facts = {.kind = SurfaceKind::cone,
                     .area = facts.area,
                     .axis = Axis{*apex, *axis},
                     .half_angle = glm::degrees(std::asin(std::min(lean, 1.0)))};
        }
        return;
    }
    const glm::dvec3 origin = samples[0].position;
    for (SurfaceSample& sample : samples) {
        sample.position -= *axis * glm::dot(sample.position - origin, *axis);
    }
    if (const auto circle = round_fit(samples)) {
        facts = {SurfaceKind::cylinder, facts.area, Axis{circle->first, *axis}, circle->second};
    }
}

void recognise_curve(EdgeFacts& facts) {
    const std::vector<glm::dvec3>& points = facts.points;
    const glm::dvec3 first = points.front();
    const glm::dvec3 a =
        farthest(points, [&](const glm::dvec3& p) { return glm::distance(p, first); }) - first;
    const glm::dvec3 b =
        farthest(points,
                 [&](const glm::dvec3& p) { return glm::length(glm::cross(a, p - first)); }) -
        first;
    const glm::dvec3 normal = glm::cross(a, b);
    const double bulge = glm::length(normal) / glm::length(a);
    if (bulge < allowed_misfit * allowed_misfit * facts.length) {
        facts.kind = CurveKind::line;
        facts.axis = {first + a / 2.0, unit_or_zero(a)};
        return;
    }
    const glm::dvec3 out = glm::cross(glm::dot(a, a) * b - glm::dot(b, b) * a, normal) /
                           (2 * glm::dot(normal, normal));
    const Axis axis{first + out, unit_or_zero(normal)};
    const double radius = glm::length(out);
    if (std::ranges::all_of(points, [&](const glm::dvec3& p) {
            return std::hypot(glm::distance(p, axis.point) - radius,
                              glm::dot(p - first, axis.direction)) < allowed_misfit * bulge;
        })) {
        facts.kind = CurveKind::circle;
        facts.axis = axis;
        facts.radius = radius;
    }
}

}  // namespace patchloom::cad
