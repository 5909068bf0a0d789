#pragma once

#include <array>
#include <map>

#include "mesh/joined_vertices.hpp"

namespace patchloom {

/// A model's edges, as the sides of triangles that have no partner within their own face. So a seam
/// is not one, and the lines lie exactly on the mesh.
class FaceOutlines {
public:
    void take(const Mesh& batch, const MeshPatch& piece, std::uint32_t face,
              const JoinedVertices& joined);

    /// One for each segment, though two faces meet on it.
    [[nodiscard]] std::vector<glm::uvec2> lines() const;

private:
    using Ends = std::pair<std::array<float, 3>, std::array<float, 3>>;

    std::map<std::pair<std::uint32_t, Ends>, glm::uvec2> unpaired_;  // With their faces.
};

}  // namespace patchloom
