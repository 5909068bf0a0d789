#pragma once

#include <array>

#include <glm/mat3x3.hpp>

#include "model/loft/outline.hpp"

namespace patchloom::lofting {

/// Where an outline lies, how large it is, and its shape apart from those.
struct Pose {
    static constexpr std::size_t sample_count = 128;

    Pose() = default;
    explicit Pose(const Outline& outline);

    [[nodiscard]] glm::dvec3 normalised(const glm::dvec3& point) const {
        return (point - centre) / radius;
    }

    /// The share of the length at which a sample lies.
    [[nodiscard]] double share_of(std::size_t sample) const {
        return start + static_cast<double>(sample) / sample_count;
    }

    /// Between the samples.
    [[nodiscard]] glm::dvec3 shape_at(double share) const;

    bool is_loop = false;
    double start = 0;  ///< Chosen by the shape, so that it does not matter how it was listed.
    glm::dvec3 centre{0};
    double radius = 0;
    glm::dvec3 normal{0};  ///< About which a loop runs anticlockwise; zero if it holds no area.
    std::array<glm::dvec3, sample_count> shape{};  ///< Normalised, at even steps.
};

/// Whether the second outline runs against the first, as a loft from one to the other would see it.
bool runs_backward(const Pose& from, const Pose& to);

/// Lays the second in the plane of the first, without any twist.
glm::dmat3 laying_rotation(const Pose& from, const Pose& to);

}  // namespace patchloom::lofting
