// Bézier curves in Bernstein form. Farin, "Curves and Surfaces for CAGD", chapters 4 to 6.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <glm/vec3.hpp>

namespace patchloom {

/// Fills `values` with the Bernstein polynomials of degree values.size() − 1 at t. The caller
/// gives s = 1 − t as well, so that both ends of the span are equally precise.
void bernstein(double s, double t, std::span<double> values);

/// The same curve with one control point more.
std::vector<glm::dvec3> elevate_degree(std::span<const glm::dvec3> points);

}  // namespace patchloom
