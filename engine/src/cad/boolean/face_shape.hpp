#pragma once

#include "brep/surface_map.hpp"
#include "cad/boolean/contacts.hpp"
#include "cad/boolean/trim_region.hpp"

namespace patchloom::cad::boolean {

/// A face, ready for queries. Its window is cut into cells that each turn gently. The face must
/// outlive it, and it is for one thread.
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

    /// The cells that may reach the other face, by the boxes of its own.
    [[nodiscard]] std::vector<brep::Window> cells_meeting(const FaceShape& other) const;

    const brep::Face& face;
    const brep::SurfaceMap map;
    const TrimRegion region;

private:
    /// A box in a cell's own frame, which fits a slanting one far better.
    struct Slab {
        brep::Frame frame;
        Box box;
    };

    [[nodiscard]] std::vector<double> lines_along(int axis) const;
    std::vector<Box> bound_cells();
    [[nodiscard]] double least_distance(std::uint32_t number, const glm::dvec3& point) const;
    [[nodiscard]] brep::Window cell(std::uint32_t number) const;

    double tolerance_;
    std::array<std::vector<double>, 2> lines_;
    std::vector<Slab> slabs_;  // None, if it has a closed form.
    std::vector<Box> boxes_;
    BoxTree tree_;
    Box box_;
    mutable std::uint32_t last_cell_ = 0;  // Each search starts where the last ended.
};

}  // namespace patchloom::cad::boolean
