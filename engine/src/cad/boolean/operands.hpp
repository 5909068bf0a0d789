#pragma once

#include <deque>

#include "cad/boolean/face_shape.hpp"

namespace patchloom::cad::boolean {

/// Adds a copy of `more`. Neither has placements.
void append(const brep::Brep& more, brep::Brep& all);

/// Two solids in one Brep, the first's vertices, edges and faces before the second's. They are
/// called sides 0 and 1.
class Operands {
public:
    Operands(const brep::Brep& first, const brep::Brep& second, double given_tolerance);
    Operands(const Operands&) = delete;
    Operands& operator=(const Operands&) = delete;
    ~Operands() = default;

    [[nodiscard]] int side_of_vertex(std::uint32_t i) const { return i < seconds_.vertex ? 0 : 1; }
    [[nodiscard]] int side_of_edge(std::uint32_t i) const { return i < seconds_.edge ? 0 : 1; }
    [[nodiscard]] int side_of_face(std::uint32_t i) const { return i < seconds_.face ? 0 : 1; }

    [[nodiscard]] const FaceShape& face(std::uint32_t i) const { return faces_[i]; }
    [[nodiscard]] Box edge_box(std::uint32_t i) const;

    /// By their boxes. Edges that are points are left out.
    [[nodiscard]] std::vector<std::uint32_t> faces_meeting(int side, const Box& box) const;
    [[nodiscard]] std::vector<std::uint32_t> edges_meeting(int side, const Box& box) const;

    [[nodiscard]] bool bounds(std::uint32_t edge, std::uint32_t face) const;

    /// The nearest point of each of a face's edges that comes within `reach`.
    [[nodiscard]] std::vector<glm::dvec3> edges_near(std::uint32_t face, const glm::dvec3& point,
                                                     double reach) const;

    /// Whether a point of a face's surface is within its trims, or on them.
    [[nodiscard]] bool holds(std::uint32_t face, const Foot& foot) const;

    /// The foot on a face of that side, if the point is within the tolerance of one.
    [[nodiscard]] std::optional<Foot> foot_on(int side, const glm::dvec3& point) const;

    /// Whether that side's solid holds a point that is not on it, by the winding number along a
    /// ray.
    [[nodiscard]] bool encloses(int side, const glm::dvec3& point) const;

    const brep::Brep body;
    const brep::EdgeUses uses;
    const double tolerance;

private:
    struct Seconds {
        std::uint32_t vertex;
        std::uint32_t edge;
        std::uint32_t face;
    };

    /// Nothing, if the ray grazes a face or meets an edge.
    [[nodiscard]] std::optional<int> winding_along(int side, const glm::dvec3& point,
                                                   const glm::dvec3& way) const;

    Seconds seconds_;
    std::deque<FaceShape> faces_;
    std::vector<BoxTree> face_trees_;  // All three are by side.
    std::vector<BoxTree> edge_trees_;
    std::array<Extent, 2> extents_;
};

}  // namespace patchloom::cad::boolean
