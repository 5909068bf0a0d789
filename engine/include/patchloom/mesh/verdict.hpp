// Whether a mesh is fit to print. It costs a small share of making one; docs/tolerance.md says what
// is checked. inspect() is the slow and thorough way, for a mesh from anywhere.
#pragma once

#include <string>
#include <vector>

#include "patchloom/mesh/part_meshes.hpp"
#include "patchloom/mesh/stream.hpp"

namespace patchloom {

/// Something that the mesh should be, and is not.
struct Defect {
    enum class Kind { not_closed, inside_out, beyond_tolerance };

    Kind kind = Kind::not_closed;
    std::size_t part = 0;   ///< Index into Assembly::parts: the first instance that has it.
    glm::dvec3 place{0};    ///< With the part in its place.
    std::string message{};  ///< For a person. It names the part and the place.
};

enum class Orientation {
    outward,     ///< Closed. A cavity faces into its hollow.
    inward,      ///< Closed, and inside out.
    consistent,  ///< Open, with neighbours that agree.
    mixed,       ///< Neighbours disagree, or only some shells are inside out.
};

/// Every instance counts.
struct Verdict {
    std::size_t open_edges = 0;         ///< With one triangle: a boundary, or a crack.
    std::size_t misoriented_edges = 0;  ///< With two triangles that face opposite ways.
    std::size_t flipped_triangles = 0;  ///< They face against their vertices' normals.
    std::size_t empty_triangles = 0;    ///< They have no area.
    double area = 0;
    double volume = 0;  ///< Meaningful if closed; negative if it faces inward.
    Orientation orientation = Orientation::consistent;
    std::vector<Defect> defects{};  ///< The worst of each kind, for each part.

    [[nodiscard]] bool closed() const { return open_edges == 0 && misoriented_edges == 0; }
};

/// Of a mesh that was made from this set. The first few defects' messages are its warnings.
PATCHLOOM_API Result<Verdict> judge(const PatchSet& set, const Mesh& mesh);

/// The same for several parts. Meshes that are only planned are streamed, and never held.
PATCHLOOM_API Result<Verdict> judge(const PartMeshes& parts, const Streamer& streamer = {});

}  // namespace patchloom
