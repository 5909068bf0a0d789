// Splines whose vertices and tangents hang on other splines, as in Synfig, and even in loops.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "patchloom/spline/curve.hpp"

namespace patchloom {

/// A place on a spline.
struct Link {
    std::size_t spline = 0;
    double amount = 0;        ///< From 0 to 1 over the whole of it.
    bool loop = false;        ///< Whether an amount beyond those wraps, or is clamped.
    bool homogeneous = true;  ///< By length, or else with an equal share to each segment.
};

/// The derivative there, by the segment's own parameter, scaled and turned.
struct TangentLink {
    Link place{};
    double scale = 1;
    double degrees = 0;
    glm::dvec3 axis{0, 0, 1};
};

struct LinkedVertex {
    using Tangent = std::variant<glm::dvec3, TangentLink>;

    std::variant<glm::dvec3, Link> point{glm::dvec3(0)};
    Tangent tangent{glm::dvec3(0)};    ///< Of the segment that arrives,
    std::optional<Tangent> leaving{};  ///< and of the one that leaves, if they are split.
};

/// Cubic Hermite segments through its vertices.
struct LinkedSpline {
    std::vector<LinkedVertex> vertices{};
    bool closed = false;
    std::string name{};            ///< For messages.
    std::optional<Curve> fixed{};  ///< In place of vertices: any curve, for others to link to.
};

/// A curve for each spline. Every link holds to within 1e-9 of the model's size; a loop of links
/// that has no one solution, or does not settle, is an error that names them.
PATCHLOOM_API Result<std::vector<Curve>> solve_links(std::span<const LinkedSpline> splines);

}  // namespace patchloom
