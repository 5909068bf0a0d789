// From the coedges on a surface to the regions that they bound. A loop that comes to a vertex goes
// on by the first coedge clockwise from the one that it came by, which keeps its region on its
// left.
#pragma once

#include "cad/boolean/face_shape.hpp"

namespace patchloom::cad::boolean {

/// An outer loop, and then its holes.
using Region = std::vector<brep::Loop>;

/// Coedges that are points, along the poles, are left out of both.
std::vector<Region> regions_of(std::vector<brep::Coedge> coedges, const FaceShape& shape,
                               const brep::Brep& body, double tolerance);

/// Removes each two that run both ways along one edge, unless that is a seam.
void dissolve_inner_edges(std::vector<brep::Coedge>& coedges, const FaceShape& shape);

/// Adds the coedges along the poles, so that the loop closes in (u,v).
void close_at_poles(brep::Loop& loop, const FaceShape& shape, brep::Brep& body);

}  // namespace patchloom::cad::boolean
