#pragma once

#include <limits>
#include <map>

#include "io/mesh_feed.hpp"
#include "io/output_file.hpp"
#include "patchloom/io/write.hpp"

namespace patchloom {

void check_glb_size(std::uint64_t bytes);

/// Where one mesh lies in the spools.
struct GlbRange {
    std::uint64_t first_vertex = 0;
    std::uint64_t first_index = 0;  ///< Of its triangles, which its lines follow.
    std::uint32_t vertices = 0;
    std::uint64_t triangles = 0;
    std::uint64_t lines = 0;
    glm::vec3 low{std::numeric_limits<float>::max()};
    glm::vec3 high = -low;

    /// In bytes. The highest number that fits would mean the start of a new strip.
    [[nodiscard]] std::uint64_t index_size() const { return vertices <= 0xFFFF ? 2 : 4; }
};

/// The JSON comes first in the file, but is known last. Until then the arrays wait in spools.
class GlbArrays {
public:
    GlbArrays(const std::filesystem::path& path, MeshFeed& feed, const GltfOptions& options);

    [[nodiscard]] const GlbRange& of(const Mesh* mesh) const { return ranges_.at(mesh); }

    /// In bytes, after the positions.
    [[nodiscard]] std::uint64_t normals_start() const { return 12 * vertices_; }
    [[nodiscard]] std::uint64_t uvs_start() const { return 24 * vertices_; }
    [[nodiscard]] std::uint64_t faces_start() const {
        return uvs_start() + (has_uvs_ ? 8 : 0) * vertices_;
    }
    [[nodiscard]] std::uint64_t indices_start() const {
        return faces_start() + (options_.face_ids ? 4 : 0) * vertices_;
    }
    [[nodiscard]] std::uint64_t bytes() const { return indices_start() + index_bytes_; }

    /// The first and the count of each stretch of a mesh's indices.
    using Stretches = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

    /// Gives them a place in the file, one after another. The same ones get the same place.
    std::uint64_t gather(const Mesh* mesh, Stretches stretches);

    void move_to(OutputFile& file);

private:
    GlbRange store(const PlacedMesh& part, MeshFeed& feed);

    OutputFile positions_;
    OutputFile normals_;
    OutputFile uvs_;
    OutputFile faces_;
    OutputFile indices_;
    GltfOptions options_;
    bool has_uvs_;
    std::uint64_t vertices_ = 0;
    std::uint64_t spooled_indices_ = 0;
    std::uint64_t index_bytes_ = 0;
    std::map<const Mesh*, GlbRange> ranges_;
    std::map<std::pair<const Mesh*, Stretches>, std::uint64_t> gathered_;
};

}  // namespace patchloom
