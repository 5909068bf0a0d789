#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "mesh/patch_layout.hpp"
#include "patch/subdivide.hpp"
#include "patchloom/mesh/mesh.hpp"
#include "patchloom/mesh/options.hpp"

namespace patchloom {

/// A vertex of a trimmed piece that lies on no grid.
struct LooseVertex {
    glm::dvec2 uv{0};                      ///< The piece's own.
    std::optional<glm::dvec3> position{};  ///< On an edge: the same for every face there.
};

/// What a piece of a trimmed face has after its grid's vertices and triangles.
struct Extras {
    std::span<const LooseVertex> vertices{};
    std::span<const glm::uvec3> triangles{};  ///< Counted from the first vertex of the face,
    std::uint32_t vertices_before = 0;        ///< which is this many before the piece's own.
    bool continues_face = false;              ///< So it must stay with the piece before it.
};

/// A place where the mesh is farther from the surface than was allowed.
struct Stray {
    glm::dvec3 place{0};
    double distance = 0;
};

struct FaceExtras {
    std::vector<LooseVertex> vertices;
    std::vector<glm::uvec3> triangles;
    std::optional<Stray> stray;  ///< The worst.
    bool is_lost = false;        ///< Its trims cross beyond mending, so it has no triangles.
};

/// All that is decided before a vertex is evaluated. Every back end works from the same plan.
struct detail::Plan {
    Fineness fineness;
    bool uvs = false;
    std::uint64_t topology = 0;        ///< A hash of the set's, to know it again.
    std::vector<Split> splits;         ///< For each patch; none if no patch is split.
    std::vector<PatchLayout> layouts;  ///< For each piece.
    std::vector<MeshPatch> parts;      ///< For each piece.
    std::vector<Extras> extras;  ///< For each piece, if any is trimmed. They point into the next.
    std::vector<FaceExtras> face_extras;

    [[nodiscard]] Extras extras_of(std::uint32_t piece) const {
        return extras.empty() ? Extras() : extras[piece];
    }
};

using detail::Plan;

/// What the back ends evaluate: the patches, split as a plan says. `whole` must outlive it.
class Pieces {
public:
    Pieces(const PatchSet& whole, std::span<const Split> splits)
        : whole_(&whole),
          split_(splits.empty() ? std::nullopt : std::optional(subdivide(whole, splits))) {}

    [[nodiscard]] const PatchSet& set() const { return split_ ? *split_ : *whole_; }

private:
    const PatchSet* whole_;
    std::optional<PatchSet> split_;
};

struct Planned {
    std::shared_ptr<const Plan> plan;
    Pieces pieces;
};

Planned make_plan(const PatchSet& set, const TessellationOptions& options);

std::uint64_t topology_hash(const PatchSet& set);

/// Fails unless the mesh was planned for patches like these.
void check_planned_from(const PatchSet& set, const Mesh& mesh);

/// The plan that the mesh was made by. Fails unless that was for patches like these.
Planned plan_of(const PatchSet& set, const Mesh& mesh);

/// The same for a mesh that may lack its arrays.
Planned plan_behind(const PatchSet& set, const Mesh& mesh);

/// For consecutive parts of a plan.
std::uint32_t vertex_count(std::span<const MeshPatch> parts);
std::uint32_t triangle_count(std::span<const MeshPatch> parts);

/// Whether it came from plan_mesh.
inline bool is_only_planned(const Mesh& mesh) {
    return mesh.plan && mesh.positions.empty() && mesh.triangles.empty();
}

/// That it has, or will have.
inline std::size_t triangle_count(const Mesh& mesh) {
    return is_only_planned(mesh) ? triangle_count(mesh.plan->parts) : mesh.triangles.size();
}

/// Room for consecutive parts of a plan, numbered from 0. Vertices and triangles are left unset.
Mesh allocate_mesh(const std::shared_ptr<const Plan>& plan, const glm::dvec3& origin,
                   std::span<const MeshPatch> parts);

/// Fails unless the arrays' sizes agree and every index names a vertex.
void check_well_formed(const Mesh& mesh);

}  // namespace patchloom
