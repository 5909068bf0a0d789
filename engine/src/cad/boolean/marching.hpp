// Follows a section from a seed to the next vertex, by steps along the tangent that Newton's method
// brings back to both surfaces (Barnhill and Kersey, 1990).
//
// Where two branches cross, or one runs into a line along which the faces touch, the surfaces are
// tangent and no step can be trusted. The march slows as the angle between them closes, and then
// leaps to the place where it is least.
#pragma once

#include "cad/boolean/face_pair.hpp"
#include "cad/boolean/vertices.hpp"

namespace patchloom::cad::boolean {

/// The way from a seed to a vertex.
struct Trail {
    struct Step {
        Crossing from;
        glm::dvec3 way;  ///< The unit tangent there, onward.
        glm::dvec3 to;
        std::optional<glm::dvec3> middle;  ///< On the section. A leap has none.
    };

    std::vector<Step> steps{};
    std::optional<std::uint32_t> end{};  ///< Nothing, if it came round to its seed.
};

/// Along the seed's tangent if `sense` is 1, and against it if −1. It gives nothing if it leaves
/// the faces without meeting a vertex.
std::optional<Trail> march(const Operands& operands, const FacePair& pair, const Crossing& seed,
                           double sense, Vertices& vertices);

}  // namespace patchloom::cad::boolean
