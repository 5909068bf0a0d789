#pragma once

#include <cstdint>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

struct SurfacePoint {
    glm::dvec3 position{0};
    glm::dvec3 normal{0};  ///< Unit. Where Su × Sv vanishes, its limit from inside the patch.
};

namespace reference {

/// One point of a patch, in doubles. (u,v) is the patch's own, from 0 to 1.
PATCHLOOM_API SurfacePoint evaluate(const PatchSet& set, const Patch& patch, glm::dvec2 uv);

}  // namespace reference
}  // namespace patchloom
