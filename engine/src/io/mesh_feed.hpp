// What the mesh writers are given: parts whose meshes come in batches, whether they are held whole
// or made on demand.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mesh/joined_vertices.hpp"
#include "patchloom/mesh/part_meshes.hpp"
#include "patchloom/mesh/stream.hpp"

namespace patchloom {

/// Consecutive triangles with one name, colour and material.
struct Run {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    std::string name{};
    std::optional<glm::vec4> colour{};
    std::string material{};
};

struct PlacedMesh {
    const Mesh* mesh;
    const PatchSet* set = nullptr;
    glm::dmat4 placement{1};
    std::vector<Run> runs{};
    const Subassembly* parent = nullptr;
};

class MeshFeed {
public:
    using JoinedSink = std::function<void(const Mesh& batch, const JoinedVertices& vertices)>;

    /// The arguments must outlive it.
    MeshFeed(const Mesh& mesh, Progress progress);

    /// Without a streamer, the meshes must be whole.
    MeshFeed(const PartMeshes& parts, Streamer streamer, Progress progress);

    [[nodiscard]] const std::vector<PlacedMesh>& parts() const { return parts_; }
    [[nodiscard]] bool has_uvs() const { return has_uvs_; }

    /// If the unit is not known, each format takes the numbers to be in its own.
    [[nodiscard]] double metres_per_unit() const {
        return metres_per_unit_ > 0 ? metres_per_unit_ : 1;
    }
    [[nodiscard]] double millimetres_per_unit() const {
        return metres_per_unit_ > 0 ? 1000 * metres_per_unit_ : 1;
    }

    /// Whether the parts' parents say how they are grouped. If not, a '/' in a name does.
    [[nodiscard]] bool has_tree() const { return has_tree_; }

    /// With every instance counted.
    [[nodiscard]] std::size_t triangle_count() const { return triangle_count_; }

    /// How far floats measured from zero could move a vertex, or 0 if that is too little to matter.
    [[nodiscard]] double loss_in_floats() const;

    /// One part's batches, where its mesh lies.
    void as_made(const PlacedMesh& part, const BatchSink& sink);

    /// Every part's batches, moved to their places.
    void in_place(const BatchSink& sink);

    /// The same, with vertices numbered through all the parts. Returns how many there are.
    std::uint32_t joined_in_place(const JoinedSink& sink);

    /// Sets how many triangles make the job, for progress. By default it is all of them.
    void expect(std::size_t triangles) { expected_ = triangles; }

    /// A writer calls it for each triangle.
    void tick() {
        if (++written_ % triangles_per_report == 0 && progress_) {
            progress_(static_cast<double>(written_) / static_cast<double>(expected_));
        }
    }

private:
    static constexpr std::size_t triangles_per_report = 1 << 16;

    void add(PlacedMesh part);
    void in_place(const PlacedMesh& part, const BatchSink& sink);
    void replay(const PlacedMesh& part, const BatchSink& sink);

    std::vector<PlacedMesh> parts_;
    Streamer streamer_;
    Progress progress_;
    Box bounds_;
    glm::dvec3 origin_;
    double metres_per_unit_ = 0;
    bool has_tree_ = false;
    bool has_uvs_ = false;
    std::size_t triangle_count_ = 0;
    std::size_t expected_ = 0;
    std::size_t written_ = 0;
    std::map<const Mesh*, std::size_t> instance_counts_;
    std::map<const Mesh*, std::vector<Mesh>> kept_batches_;
    std::size_t kept_triangles_ = 0;
};

inline glm::dvec3 true_position(const Mesh& mesh, std::uint32_t vertex) {
    return mesh.origin + glm::dvec3(mesh.positions[vertex]);
}

}  // namespace patchloom
