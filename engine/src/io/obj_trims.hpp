#pragma once

#include <span>

#include "patchloom/model/nurbs.hpp"

namespace patchloom {

/// A curve in (u,v), with 0 for each z.
struct TrimCurve {
    NurbsAxis axis;
    std::vector<glm::dvec3> points;
    std::vector<double> weights;
};

/// A curve, as a loop uses it. `from` may be above `to`.
struct TrimPiece {
    const TrimCurve* curve;
    double from;
    double to;
};

/// Whether the loop keeps to the edge of the domain, and goes right round it.
bool is_domain_boundary(std::span<const TrimPiece> loop, const Domain& domain);

}  // namespace patchloom
