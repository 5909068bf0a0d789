// Between a curve in space and its pcurve.
#pragma once

#include "brep/surface_map.hpp"
#include "patch/brep.hpp"

namespace patchloom::brep {

/// Distances in space, for one face.
struct Precision {
    /// For a face of this size, in a model of that.
    Precision(double face_size, double model_size, double uncertainty);

    double fit;   ///< How far a pcurve may stray along the surface.
    double gap;   ///< An edge that is this near its surface is surely on the right part of it.
    double pole;  ///< An edge that ends this near a pole may end at it.
};

/// The pole at a point of this edge, if there is one.
const Pole* pole_at(const SurfaceMap& map, const TrimmedCurve& edge, const glm::dvec3& point,
                    const Precision& precision);

struct Projection {
    TrimmedCurve pcurve;
    double gap = 0;  ///< The farthest that the curve was found from the surface.
};

/// A place on an edge whose (u,v) is roughly known.
struct Hint {
    double t = 0;
    glm::dvec2 uv{0};
};

/// The pcurve runs on across any seam, so it may leave the domain by whole periods.
Projection project(const TrimmedCurve& curve, const SurfaceMap& map, const Precision& precision,
                   const std::optional<Hint>& hint = {});

/// The same, from a pcurve that may have slipped along its edge.
Projection corrected(const TrimmedCurve& curve, const TrimmedCurve& pcurve, const SurfaceMap& map,
                     const Precision& precision);

/// The curve in space that a pcurve traces, with the same parameter.
TrimmedCurve image_of(const TrimmedCurve& pcurve, const SurfaceMap& map, double tolerance);

/// The same, to a small share of its own size.
TrimmedCurve image_of(const TrimmedCurve& pcurve, const SurfaceMap& map);

/// Adds the four sides of a window as a loop, whose edges are shared with nothing yet.
Loop window_loop(const SurfaceMap& map, const Window& window, Brep& brep);

}  // namespace patchloom::brep
