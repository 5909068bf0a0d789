// The boundaries of trimmed faces. An edge is one curve in space, and each face on it has a curve
// in its own (u,v) with the same parameter. The two may disagree a little; the edge decides.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include <glm/mat4x4.hpp>

#include "patchloom/patch/patch_set.hpp"
#include "patchloom/spline/curve.hpp"

namespace patchloom {

struct SharedEdge {
    Curve curve;
    std::array<std::uint32_t, 2> vertices{};
    bool is_point = false;          ///< A pole, or too short to keep.
    bool has_twin = false;          ///< Another edge joins the same places.
    std::uint32_t shell = 0;        ///< Counts the sets of faces that share no edge.
    std::vector<double> corners{};  ///< Parameters inside it that a mesh must have a vertex at.
};

struct EdgeUse {
    std::uint32_t edge = 0;
    std::shared_ptr<const Curve> uv{};
    bool is_backward = false;

    [[nodiscard]] glm::dvec2 start() const { return uv->at(is_backward ? uv->end() : uv->start()); }
    [[nodiscard]] glm::dvec2 finish() const {
        return uv->at(is_backward ? uv->start() : uv->end());
    }
};

/// Each use follows the last, with the face on its left in (u,v).
using TrimLoop = std::vector<EdgeUse>;

/// Consecutive patches, whose domains make a grid.
struct FaceTrims {
    std::uint32_t first_patch = 0;
    std::uint32_t patch_count = 0;
    std::vector<TrimLoop> loops{};
};

struct detail::Trims {
    std::vector<glm::dvec3> vertices;
    std::vector<SharedEdge> edges;
    std::vector<FaceTrims> faces;

    /// The shape that the cad part made these from, for it to use again.
    std::shared_ptr<const void> source;
};

using detail::Trims;

/// Null, if it is not trimmed.
const Trims* trims_of(const PatchSet& set);

struct UseOfEdge {
    std::uint32_t face;
    const EdgeUse* use;
};

/// For each edge.
std::vector<std::vector<UseOfEdge>> uses_of_edges(const Trims& trims);

/// Whether its normals are against Su × Sv of the face's own (u,v).
inline bool is_turned_over(const PatchSet& set, const FaceTrims& face) {
    const Domain& domain = set.patches()[face.first_patch].domain;
    return domain.max.x < domain.min.x;
}

void append_trims(const Trims& more, const glm::dmat4& placement, std::uint32_t first_patch,
                  Trims& all);

}  // namespace patchloom
