#pragma once

#include <map>

#include "cad/step/geometry.hpp"

namespace patchloom::cad::step {

/// Flat faces with straight sides, which share an edge wherever they share two points.
class Facets {
public:
    explicit Facets(brep::Brep& body) : body_(body) {}

    brep::Loop loop_through(std::span<const glm::dvec3> points);

    /// The plane that a loop runs anticlockwise in. Null, if it has no area.
    [[nodiscard]] std::shared_ptr<const brep::Surface> plane_of(const brep::Loop& loop) const;

    /// Calls visit(a, b, c) for each triangle of one of AP242's tessellated faces or sets.
    void for_each_triangle(Geometry& geometry, const Entity& face,
                           const std::function<void(const std::array<glm::dvec3, 3>&)>& visit);

private:
    brep::Brep& body_;
    std::map<std::array<double, 3>, std::uint32_t> vertices_;
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> edges_;
    std::map<Id, std::vector<glm::dvec3>> coordinates_;
};

}  // namespace patchloom::cad::step
