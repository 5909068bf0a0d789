#pragma once

#include <functional>

#include <glm/vec4.hpp>

#include "support/checks.hpp"

namespace patchloom::test {

/// By de Casteljau's algorithm, and none of the engine's code. The first is homogeneous.
glm::dvec4 weighted_point(const PatchSet& set, const Patch& patch, glm::dvec2 uv);
glm::dvec3 surface_point(const PatchSet& set, const Patch& patch, glm::dvec2 uv);

/// The greater of the distances from the surface to the mesh and from the mesh to the surface,
/// sampled over every triangle. The mesh needs its (u,v). Nearest points are sought only until they
/// are within `enough`, so a result below that is an upper bound. Each distance is multiplied
/// by any `weight` of its point of the surface.
double distance_between(const PatchSet& set, const Mesh& mesh, double enough,
                        const std::function<double(const glm::dvec3&)>& weight = {});

/// The farthest that a corner of one mesh's triangles is from the other's.
double farthest_vertex(const Mesh& from, const Mesh& to);

/// The widest angle between the normals of any one triangle's corners, in degrees.
double widest_turn(const Mesh& mesh);

}  // namespace patchloom::test
