#pragma once

#include "cad/inspect/exact_shape.hpp"
#include "cad/surface_samples.hpp"
#include "patchloom/cad/inspector.hpp"

namespace patchloom::cad {

struct PlacedShape {
    const ExactShape& shape;
    const glm::dmat4& placement;
};

bool ray_meets(const Ray& ray, const Box& box);

/// With no part's number.
std::optional<Hit> first_hit(const PlacedShape& placed, const Ray& ray);

PartFacts facts_of_part(const PlacedShape& placed);
FaceFacts facts_of_face(const PlacedShape& placed, std::uint32_t face);
EdgeFacts facts_of_edge(const TrimmedCurve& curve);

/// If the samples are of a cylinder, a cone or a sphere, the facts say so afterwards.
void recognise_surface(std::vector<SurfaceSample> samples, FaceFacts& facts);

/// Likewise for a line or a circle, from the facts' own points.
void recognise_curve(EdgeFacts& facts);

/// A point, a span of a curve or a region, in the world.
struct Element {
    Box box;
    glm::ivec2 intervals;  ///< That follow its shape; 0 along a parameter that it lacks.
    std::function<FirstOrder(const glm::dvec2& place)> at;
};

std::vector<Element> elements_of(const glm::dvec3& point);
std::vector<Element> elements_of(const TrimmedCurve& curve);
std::vector<Element> elements_of(const PlacedShape& placed, std::uint32_t face);

Gap least_gap(std::span<const Element> first, std::span<const Element> second);

}  // namespace patchloom::cad
