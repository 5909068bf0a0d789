// The reference evaluator: P(s,t) = S M G Mᵀ Tᵀ in plain doubles, written to be read.
// It shares no evaluation code with the other back ends, so that it can judge them.
#pragma once

#include <cstdint>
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

class PatchEvaluator {
public:
    PatchEvaluator(const PatchSet& set, const Patch& patch);

    [[nodiscard]] SurfacePoint at(glm::dvec2 uv) const;

private:
    [[nodiscard]] glm::dvec3 normal(glm::dvec2 uv) const;

    glm::dvec3 corner_;
    MatrixPatch surface_;  // Measured from the corner, to keep the detail of far-off models.
    MatrixPatch su_;
    MatrixPatch sv_;
};

class EdgeEvaluator {
public:
    EdgeEvaluator(const PatchSet& set, const Edge& edge);

    /// Exactly the corner at 0 and at 1.
    [[nodiscard]] glm::dvec3 at(double t) const;

private:
    glm::dvec3 start_;
    glm::dvec3 end_;
    MatrixPatch curve_;
};

}  // namespace patchloom::reference
