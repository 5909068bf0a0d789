#pragma once

#include "patchloom/mesh/mesh.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::cad {

struct SurfaceSample {
    glm::dvec3 position{0};
    glm::dvec3 normal{0};
    std::uint32_t face = 0;  ///< As in Domain.
};

/// About so many, on a mesh of the set, with their triangles' normals. Each face gets one at least,
/// and the rest go by area.
std::vector<SurfaceSample> samples_on(const PatchSet& set, const Mesh& mesh, std::size_t count);

}  // namespace patchloom::cad
