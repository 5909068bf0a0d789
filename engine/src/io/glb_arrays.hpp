#pragma once

#include <limits>
#include <map>

#include "io/mesh_feed.hpp"
#include "io/output_file.hpp"

namespace patchloom {

void check_glb_size(std::uint64_t bytes);

/// Where one mesh lies in the arrays.
struct GlbRange {
    std::uint64_t first_vertex = 0;
    std::uint64_t first_triangle = 0;
    std::uint32_t vertices = 0;
    std::uint64_t triangles = 0;
    glm::vec3 low{std::numeric_limits<float>::max()};
    glm::vec3 high = -low;
};

/// The JSON comes first in the file, but is known last. Until then the arrays wait in spools.
class GlbArrays {
public:
    GlbArrays(const std::filesystem::path& path, MeshFeed& feed);

    [[nodiscard]] const GlbRange& of(const Mesh* mesh) const { return ranges_.at(mesh); }

    /// In bytes, after the positions.
    [[nodiscard]] std::uint64_t normals_start() const { return 12 * vertices_; }
    [[nodiscard]] std::uint64_t uvs_start() const { return 24 * vertices_; }
    [[nodiscard]] std::uint64_t indices_start() const { return (24 + uv_bytes_) * vertices_; }
    [[nodiscard]] std::uint64_t bytes() const { return indices_start() + 12 * triangles_; }

    void move_to(OutputFile& file);

private:
    GlbRange store(const PlacedMesh& part, MeshFeed& feed);

    OutputFile positions_;
    OutputFile normals_;
    OutputFile uvs_;
    OutputFile indices_;
    std::uint64_t uv_bytes_;
    std::uint64_t vertices_ = 0;
    std::uint64_t triangles_ = 0;
    std::map<const Mesh*, GlbRange> ranges_;
};

}  // namespace patchloom
