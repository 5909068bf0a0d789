#pragma once

#include <cstdint>
#include <vector>

#include <glm/vec4.hpp>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::cpu {

/// Normals in double, for the few vertices where Su × Sv is too small for floats to be trusted.
class CarefulNormals {
public:
    CarefulNormals(const PatchSet& set, const Patch& patch);

    /// By the rule in patch/singular_normals.hpp.
    [[nodiscard]] glm::vec3 at(glm::dvec2 uv) const;

private:
    /// Differences of neighbouring control points, each with its length in w.
    struct Hodograph {
        Hodograph(const PatchSet& set, const Patch& patch, glm::uvec2 direction);
        [[nodiscard]] glm::dvec4 at(glm::dvec2 uv) const;

        glm::uvec2 size;
        std::vector<glm::dvec4> differences;
    };

    Hodograph su_;
    Hodograph sv_;
};

}  // namespace patchloom::cpu
