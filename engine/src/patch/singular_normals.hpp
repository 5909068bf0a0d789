// What "the normal" means where Su × Sv vanishes. Each back end implements this rule in its own
// arithmetic; shaders/include/patchloom/limit_normal.glsl repeats the numbers.
//
// A partial is a sum of terms, and its magnitude is the sum of their lengths. Su × Sv is
// significant if it is at least a set share of the two magnitudes multiplied, a test that does
// not depend on scale. If it is not, step diagonally into the patch, four times farther on each
// try, and take the first that is. The first step is so short that its normal is the limit.
//
// In a rational patch, Su runs between the two patches of one degree less in u that de Casteljau's
// last step blends, and Sv likewise. Their terms are measured from the nearest corner, which is the
// pole if one is near.
#pragma once

#include <glm/vec2.hpp>

namespace patchloom::singular_normals {

inline constexpr double significant = 0x1p-17;

/// If no try is significant, the first above this will do; failing that, the normal is +z.
inline constexpr double usable = 0x1p-32;

inline constexpr int tries = 11;

/// Where a try looks. The step in v is a little shorter, which bends the path off any fold that
/// lies along the diagonal.
inline glm::dvec2 place(glm::dvec2 uv, int attempt) {
    const double step = attempt == 0 ? 0 : 0x1p-22 * static_cast<double>(1 << (2 * attempt));
    const glm::dvec2 inward(uv.x <= 0.5 ? 1 : -1, uv.y <= 0.5 ? 1 : -1);
    return uv + inward * glm::dvec2(step, step * (1 - step));
}

}  // namespace patchloom::singular_normals
