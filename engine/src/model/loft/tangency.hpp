// A loft's end that runs on from the faces of another shape. At each place on its section the loft
// leaves within the face's tangent plane, and square to the section. At a corner it leaves along
// the line that two faces' planes share, and the sides lean to meet that.
#pragma once

#include "model/loft/wall.hpp"

namespace patchloom::lofting {

/// The first or the last row. Both functions fail if its section does not lie on the shape.
struct TangentEnd {
    const PatchSet& shape;
    std::size_t row;
    const std::string& name;  ///< The section's.
    glm::dvec3 anchor;        ///< The wall is measured from here, and the shape is not.
};

/// Raises the strips' degrees, and splits them, until their slopes can follow the faces.
void prepare_for_tangency(Wall& wall, const TangentEnd& end);

/// For each strip, the control points of the way into the loft, which is about a unit long.
std::vector<BezierCurve> tangent_slopes(const Wall& wall, const TangentEnd& end,
                                        std::vector<std::string>& warnings);

}  // namespace patchloom::lofting
