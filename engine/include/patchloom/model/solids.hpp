// Exact, closed, and facing outward.
#pragma once

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::solids {

PATCHLOOM_API Result<PatchSet> box(const glm::dvec3& min, const glm::dvec3& max);
PATCHLOOM_API Result<PatchSet> sphere(const glm::dvec3& centre, double radius);

/// `base` and `top` are the centres of its ends.
PATCHLOOM_API Result<PatchSet> cylinder(const glm::dvec3& base, const glm::dvec3& top,
                                        double radius);

/// Either radius may be 0.
PATCHLOOM_API Result<PatchSet> cone(const glm::dvec3& base, const glm::dvec3& top,
                                    double base_radius, double top_radius = 0);

/// `radius` is from the axis to the middle of the tube. A tube that is wider than that fills the
/// hole, and leaves a dimple at each end.
PATCHLOOM_API Result<PatchSet> torus(const glm::dvec3& centre, const glm::dvec3& axis,
                                     double radius, double tube_radius);

}  // namespace patchloom::solids
