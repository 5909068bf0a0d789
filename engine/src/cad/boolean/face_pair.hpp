// Two faces, and single points of the curves in which their surfaces cross.
#pragma once

#include "cad/boolean/operands.hpp"

namespace patchloom::cad::boolean {

/// A point with its foot on each surface.
struct Crossing {
    glm::dvec3 point{0};
    std::array<Foot, 2> feet{};
    glm::dvec3 tangent{0};  ///< Along the first normal × the second. Unit, unless that is zero.
    double sine = 0;        ///< Of the angle between the normals.
};

class FacePair {
public:
    FacePair(const Operands& operands, const std::array<std::uint32_t, 2>& faces);

    /// Neither of these moves the point.
    [[nodiscard]] Crossing at(const glm::dvec3& point) const;
    [[nodiscard]] Crossing at(const glm::dvec3& point, const Crossing& near) const;

    /// Newton's method, from the guess to both surfaces, at right angles to `way`.
    [[nodiscard]] std::optional<Crossing> settle(glm::dvec3 guess, const glm::dvec3& way,
                                                 const Crossing& near) const;

    /// Whether the surfaces part by more than the tolerance on both sides of the curve, and so
    /// truly cross. Where they only touch, or coincide, rounding draws curves that fail this.
    [[nodiscard]] bool is_transversal(const Crossing& crossing) const;

    const std::array<std::uint32_t, 2> numbers;
    const std::array<const FaceShape*, 2> shapes;
    const double tolerance;
    const double size;  ///< Of the smaller face.
};

/// A point, at least, of each curve that reaches no edge. They lie on both surfaces within the
/// tolerance, but may be outside the trims.
std::vector<glm::dvec3> inner_seeds(const FacePair& pair);

}  // namespace patchloom::cad::boolean
