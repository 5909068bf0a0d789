// Lengths, areas and volumes come from Gauss's rule on the exact shape, not from a mesh.
#include <algorithm>

#include <glm/matrix.hpp>
#include <glm/trigonometric.hpp>

#include "brep/surface.hpp"
#include "cad/inspect/queries.hpp"
#include "core/failure.hpp"
#include "patchloom/mesh/inspect.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

/// Calls visit(share, weight) at four Gauss-Legendre nodes in each of that many intervals of [0,
/// 1].
template <class Visit>
void for_each_node(int intervals, const Visit& visit) {
    constexpr std::array<std::pair<double, double>, 2> nodes{
        {{0.3399810435848563, 0.6521451548625461}, {0.8611363115940526, 0.3478548451374538}}};
    for (int k = 0; k < intervals; ++k) {
        for (const auto& [offset, weight] : nodes) {
            visit((k + 0.5 - offset / 2) / intervals, weight / 2 / intervals);
            visit((k + 0.5 + offset / 2) / intervals, weight / 2 / intervals);
        }
    }
}

struct Integrals {
    double area = 0;
    double volume = 0;  ///< Of the cone from the middle of the shape, by the divergence theorem.
};

Integrals integrate(const PlacedShape& placed, std::span<const Region> regions) {
    const glm::dvec3 middle = placed.placement * glm::dvec4(placed.shape.set.bounds().centre(), 1);
    Integrals sum;
    for (const Region& region : regions) {
        const RegionMap map(placed.shape.set, region, placed.placement);
        // Regions that are a small share of the whole are nearly flat.
        const int intervals = regions.size() > 2000 ? 1 : map.intervals() / 2;
        for_each_node(intervals, [&](double u, double across) {
            for_each_node(intervals, [&](double v, double along) {
                const FirstOrder at = map.at({u, v});
                const glm::dvec3 area = across * along * glm::cross(at.su, at.sv);
                sum.area += glm::length(area);
                sum.volume += glm::dot(at.position - middle, area) / 3;
            });
        });
    }
    sum.volume *= glm::determinant(glm::dmat3(placed.placement)) < 0 ? -1 : 1;
    return sum;
}

void name_surface(const brep::Surface& surface, FaceFacts& facts) {
    if (const brep::Frame* const frame = brep::frame_of(surface)) {
        facts.axis = {frame->origin, frame->z};
    }
    if (const auto* const cylinder = surface.as<brep::Cylinder>()) {
        facts.kind = SurfaceKind::cylinder;
        facts.radius = cylinder->radius;
    } else if (const auto* const cone = surface.as<brep::Cone>()) {
        facts.kind = SurfaceKind::cone;
        facts.half_angle = glm::degrees(std::abs(cone->half_angle));
    } else if (const auto* const sphere = surface.as<brep::Sphere>()) {
        facts.kind = SurfaceKind::sphere;
        facts.radius = sphere->radius;
    } else if (const auto* const torus = surface.as<brep::Torus>()) {
        facts.kind = SurfaceKind::torus;
        facts.radius = std::abs(torus->major);
        facts.tube_radius = torus->minor;
    } else if (const auto* const turned = surface.as<brep::Revolution>()) {
        facts.kind = SurfaceKind::revolution;
        facts.axis = {turned->origin, turned->axis};
    } else if (surface.as<brep::Extrusion>() != nullptr) {
        facts.kind = SurfaceKind::extrusion;
    }
}

/// Whether all its control points lie in one plane with that point.
bool lies_in(const PlacedShape& placed, std::span<const Region> regions, const Axis& plane) {
    const PatchSet& set = placed.shape.set;
    const double slack = 1e-9 * placed_box(set.bounds(), placed.placement).diagonal();
    return std::ranges::all_of(regions, [&](const Region& region) {
        return std::ranges::all_of(set.net(set.patches()[region.patch]), [&](std::uint32_t point) {
            const glm::dvec3 there = placed.placement * glm::dvec4(set.points()[point], 1);
            return std::abs(glm::dot(there - plane.point, plane.direction)) <= slack;
        });
    });
}

std::vector<SurfaceSample> samples_of(const PlacedShape& placed, std::span<const Region> regions) {
    std::vector<SurfaceSample> samples;
    for (const Region& region : regions) {
        const RegionMap map(placed.shape.set, region, placed.placement);
        for_each_node(2, [&](double u, double /*weight*/) {
            for_each_node(2, [&](double v, double /*weight*/) {
                if (const glm::dvec3 normal = map.normal({u, v}); normal != glm::dvec3(0)) {
                    samples.push_back({map.at({u, v}).position, normal});
                }
            });
        });
    }
    return samples;
}

}  // namespace

PartFacts facts_of_part(const PlacedShape& placed) {
    const std::span<const Region> regions = placed.shape.regions;
    const Integrals sum = integrate(placed, regions);
    PartFacts facts{.area = sum.area};
    for (std::size_t i = 0; i < regions.size(); ++i) {
        facts.faces += i == 0 || regions[i].face != regions[i - 1].face ? 1 : 0;
    }
    if (value_or_fail(count_edges(placed.shape.set)).open == 0 &&
        placed.shape.cells.lost_faces.empty()) {
        facts.volume = sum.volume;
    }
    return facts;
}

FaceFacts facts_of_face(const PlacedShape& placed, std::uint32_t face) {
    const std::span<const Region> regions = placed.shape.regions_of(face);
    FaceFacts facts{.area = integrate(placed, regions).area};
    const RegionMap first(placed.shape.set, regions[0], placed.placement);
    if (const Axis plane{first.at(glm::dvec2(0.5)).position, first.normal(glm::dvec2(0.5))};
        lies_in(placed, regions, plane)) {
        return {SurfaceKind::plane, facts.area, plane};
    }
    if (regions[0].cell != nullptr) {
        const brep::Face& own = brep::trimmed_faces(placed.shape.set)[regions[0].cell->face];
        const glm::dmat4 placement =
            own.placement ? placed.placement * *own.placement : placed.placement;
        if (const std::optional<brep::PlacedSurface> there =
                brep::placed(*own.surface, placement)) {
            name_surface(there->surface, facts);
        }
    }
    if (facts.kind >= SurfaceKind::extrusion) {
        recognise_surface(samples_of(placed, regions), facts);
    }
    return facts;
}

EdgeFacts facts_of_edge(const TrimmedCurve& curve) {
    EdgeFacts facts;
    const std::vector<double> breaks = curve.breaks();
    const bool is_line = curve.kind() == TrimmedCurve::Kind::line;
    const int steps = is_line ? 1 : std::max(2, 96 / static_cast<int>(breaks.size() + 2));
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        const double width = breaks[i] - breaks[i - 1];
        for_each_node(steps, [&](double share, double weight) {
            facts.length += weight * width *
                            glm::length(curve.evaluate(breaks[i - 1] + share * width).derivative);
        });
        for (int k = 0; k < steps; ++k) {
            facts.points.push_back(curve.at(breaks[i - 1] + width * k / steps));
        }
    }
    facts.points.push_back(curve.at(curve.end()));
    if (is_line) {
        facts.kind = CurveKind::line;
        facts.axis = {curve.along(0.5), unit_or_zero(curve.a())};
    } else if (curve.kind() == TrimmedCurve::Kind::ellipse) {
        const TrimmedCurve axes = on_principal_axes(curve);
        const bool is_round = glm::length(axes.b()) > (1 - 1e-7) * glm::length(axes.a());
        facts.kind = is_round ? CurveKind::circle : CurveKind::ellipse;
        facts.axis = {axes.origin(), unit_or_zero(glm::cross(axes.a(), axes.b()))};
        facts.radius = is_round ? glm::length(axes.a()) : 0;
    } else {
        recognise_curve(facts);
    }
    return facts;
}

}  // namespace patchloom::cad
