#pragma once

#include "brep/surface_map.hpp"
#include "cad/boolean/contacts.hpp"
#include "cad/boolean/trim_region.hpp"

namespace patchloom::cad::boolean {

/// A face, ready for queries. Its window is cut into cells that each turn gently. The face must
/// outlive it.
class FaceShape {
public:
    FaceShape(const brep::Face& given, double tolerance);

    [[nodiscard]] bool is_plane() const { return face.surface->as<brep::Plane>() != nullptr; }
    [[nodiscard]] const Box& box() const { return box_; }

    /// With the outward normal, which at a pole is its limit from inside.
    [[nodiscard]] Foot at(const glm::dvec2& uv) const;

    /// Both are on the surface, whatever the trims.
    [[nodiscard]] Foot foot_of(const glm::dvec3& point) const;
    [[nodiscard]] Foot foot_near(const glm::dvec3& point, const glm::dvec2& guess) const;
    [[nodiscard]] Target target() const;

    /// The same place in the lap in which the trims hold it, if they do.
    [[nodiscard]] std::optional<glm::dvec2> within_trims(const glm::dvec2& uv) const;

    /// The cells that may reach into a box.
    [[nodiscard]] std::vector<brep::Window> cells_meeting(const Box& other) const;

    const brep::Face& face;
    const brep::SurfaceMap map;
    const TrimRegion region;

private:
    [[nodiscard]] std::vector<double> lines_along(int axis) const;
    [[nodiscard]] std::vector<Box> cell_boxes() const;
    [[nodiscard]] brep::Window cell(std::uint32_t number) const;

    double tolerance_;
    std::array<std::vector<double>, 2> lines_;
    std::vector<Box> boxes_;
    BoxTree tree_;
    Box box_;
};

}  // namespace patchloom::cad::boolean
