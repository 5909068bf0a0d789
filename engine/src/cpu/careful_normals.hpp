#pragma once

#include <cstdint>
#include <vector>

#include <glm/vec4.hpp>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::cpu {

/// Normals in double, for the few vertices where Su × Sv is too small for floats to be trusted.
class CarefulNormals {
public:
    CarefulNormals(const PatchSet& set, const Patch& patch) : set_(set), patch_(patch) {}

    /// By the rule in patch/singular_normals.hpp.
    [[nodiscard]] glm::vec3 at(glm::dvec2 uv) const;

private:
    /// Up to a positive factor, with its magnitude in w. `near` picks a rational patch's corner.
    [[nodiscard]] glm::dvec4 partial(glm::uvec2 direction, glm::dvec2 place, glm::dvec2 near) const;

    const PatchSet& set_;
    const Patch& patch_;
};

}  // namespace patchloom::cpu
