// The reference evaluator: P(s,t) = S M G Mᵀ Tᵀ in plain doubles, written to be read.
// It shares no evaluation code with the other back ends, so that it can judge them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "patchloom/patch/reference.hpp"

namespace patchloom::reference {

/// A polynomial patch given by its geometry matrix G.
class MatrixPatch {
public:
    /// `geometry` lists G with s running fastest.
    MatrixPatch(std::uint32_t degree_s, std::uint32_t degree_t, std::vector<glm::dvec3> geometry);

    struct Sum {
        glm::dvec3 value{0};
        double magnitude = 0;  ///< The lengths of the terms, added up.
    };
    [[nodiscard]] Sum at(double s, double t) const;

    [[nodiscard]] MatrixPatch partial_s() const;
    [[nodiscard]] MatrixPatch partial_t() const;

private:
    [[nodiscard]] const glm::dvec3& g(std::uint32_t i, std::uint32_t j) const {
        return geometry_[j * (degree_s_ + 1) + i];
    }

    std::uint32_t degree_s_;
    std::uint32_t degree_t_;
    std::vector<glm::dvec3> geometry_;
    std::vector<double> lengths_;
};

/// The quotient of two such patches: the weighted points, over the weights.
class RationalPatch {
public:
    /// No weights mean a polynomial.
    RationalPatch(glm::uvec2 degrees, std::vector<glm::dvec3> points,
                  std::span<const double> weights);

    [[nodiscard]] MatrixPatch::Sum at(double s, double t) const;

private:
    MatrixPatch numerator_;
    std::optional<MatrixPatch> denominator_;
};

class PatchEvaluator {
public:
    PatchEvaluator(const PatchSet& set, const Patch& patch);

    [[nodiscard]] glm::dvec3 position(glm::dvec2 uv) const;
    [[nodiscard]] glm::dvec3 normal(glm::dvec2 uv) const;
    [[nodiscard]] SurfacePoint at(glm::dvec2 uv) const { return {position(uv), normal(uv)}; }

private:
    /// Su (axis 0) or Sv at `place`, up to a positive factor. `near` picks the corner.
    [[nodiscard]] MatrixPatch::Sum partial(int axis, glm::dvec2 place, glm::dvec2 near) const;

    glm::dvec3 corner_;
    RationalPatch surface_;  // Measured from the corner, to keep the detail of far-off models.
    std::vector<MatrixPatch> partials_;  // Of a polynomial.
    std::vector<RationalPatch>
        halves_;  // Otherwise: for each corner and axis, the first and the last.
};

class EdgeEvaluator {
public:
    EdgeEvaluator(const PatchSet& set, const Edge& edge);

    /// Exactly the corner at 0 and at 1.
    [[nodiscard]] glm::dvec3 at(double t) const;

private:
    glm::dvec3 start_;
    glm::dvec3 end_;
    RationalPatch curve_;
};

}  // namespace patchloom::reference
