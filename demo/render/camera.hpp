#pragma once

#include <glm/mat4x4.hpp>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::demo {

enum class UpAxis { x, y, z };

/// Where the model is seen from, in degrees. With z up, azimuth 0 looks along +y.
struct Viewpoint {
    UpAxis up = UpAxis::z;
    double azimuth = 25;
    double elevation = 22;
};

/// As surface.vert declares it. The model is first brought to unit size, so any scale draws alike.
struct Camera {
    glm::vec3 centre;  ///< From PatchSet::origin().
    float scale;
    glm::mat4 to_eye;  ///< The eye looks down −z, with y up.
    glm::vec2 zoom;
    glm::vec2 shift;
    glm::vec2 depth;  ///< Clip z is depth.x · z + depth.y.
};

/// A perspective camera whose picture the surface fills, but for a margin.
Camera frame_model(const PatchSet& set, const Viewpoint& viewpoint, double aspect);

}  // namespace patchloom::demo
