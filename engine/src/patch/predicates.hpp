// Shewchuk, "Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates",
// 1997.
#pragma once

#include <glm/vec2.hpp>

namespace patchloom {

/// 1 if c lies left of the line from a to b, −1 if right, 0 if on it. Exact.
int side_of(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c);

/// Whether d lies inside the circle through the anticlockwise a, b and c, by more than rounding
/// could explain.
bool is_surely_in_circle(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c,
                         const glm::dvec2& d);

}  // namespace patchloom
