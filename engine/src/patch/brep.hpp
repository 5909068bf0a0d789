// The boundary representation that every reader makes, and that the mesher, the booleans and the
// STEP writer work from.
//
//     solid ── shell ── face ── loop ── coedge ── edge ── vertex
//                        │                │        │
//                     surface           pcurve    curve
//
// An edge is one curve in space. Each face on it has a coedge, whose pcurve is the same curve in
// that face's (u,v), with the same parameter. The two may disagree a little; the edge decides.
//
// A reader may leave out pcurves, seams and the edges along poles. The `brep` part adds them, so in
// the Brep of a PatchSet every loop closes in the plane of (u,v).
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <glm/mat4x4.hpp>

#include "core/disjoint_sets.hpp"
#include "patchloom/patch/patch_set.hpp"
#include "spline/trimmed_curve.hpp"

namespace patchloom::brep {

struct Surface;

/// Of a model's size. Systems write the least care into faces smaller than this, such as the last
/// corner of a blend. A rough mesh of one is worth more than a hole.
inline constexpr double speck_share = 0.05;

struct Edge {
    TrimmedCurve curve;
    std::array<std::uint32_t, 2> vertices{};  ///< At its start and its end.
    bool is_point = false;                    ///< A pole, or too short to keep.
    bool has_twin = false;                    ///< Another edge joins the same places.
    std::uint32_t shell = 0;                  ///< Of one of its faces.
    std::vector<double> corners{};  ///< Parameters inside it that a mesh must have a vertex at.
};

struct Coedge {
    std::uint32_t edge = 0;
    bool is_backward = false;
    std::optional<TrimmedCurve> pcurve{};  ///< Its x and y are u and v.

    /// All of these need the pcurve.
    [[nodiscard]] const TrimmedCurve& trim() const { return pcurve.value(); }
    [[nodiscard]] glm::dvec2 along(double share) const {
        return trim().along(is_backward ? 1 - share : share);
    }
    [[nodiscard]] glm::dvec2 start() const { return along(0); }
    [[nodiscard]] glm::dvec2 finish() const { return along(1); }
};

/// Each coedge follows the last, with the face on its left in (u,v).
using Loop = std::vector<Coedge>;

void reverse(Loop& loop);

/// Where a face stands in its file.
struct Entity {
    std::uint64_t number = 0;
    std::uint32_t line = 0;
    char mark = 0;  ///< '#' in STEP and 'D' in IGES; none if it is only counted.

    /// As "#12 (line 30)".
    [[nodiscard]] std::string text() const;
};

struct Face {
    std::shared_ptr<const Surface> surface{};
    std::vector<Loop> loops{};
    bool is_reversed = false;     ///< It faces against Su × Sv.
    bool keeps_boundary = false;  ///< The surface's own is one more loop, not yet among them.
    bool is_directed = true;      ///< Its loops can be trusted to have it on their left.
    std::uint32_t shell = 0;
    Entity entity{};

    /// Affine, from the surface's space to the model's. Null if they are the same.
    std::shared_ptr<const glm::dmat4> placement{};

    /// Its consecutive patches in the set, whose domains make a grid.
    std::uint32_t first_patch = 0;
    std::uint32_t patch_count = 0;
    std::array<ArcParameter, 2> arcs{};

    /// From the surface's (u,v) to that of the patches, in which an angle does not run evenly.
    [[nodiscard]] glm::dvec2 on_patches(const glm::dvec2& uv) const {
        return {arcs[0].of_angle(uv.x), arcs[1].of_angle(uv.y)};
    }
};

/// Faces that hang together.
struct Shell {
    std::optional<std::uint32_t> solid{};  ///< That it bounds.
};

struct Solid {
    std::uint32_t outer_shell = 0;  ///< Its other shells are voids, and face into their hollows.
};

struct Brep {
    std::vector<glm::dvec3> vertices{};
    std::vector<Edge> edges{};
    std::vector<Face> faces{};
    std::vector<Shell> shells{};
    std::vector<Solid> solids{};
    double uncertainty = 0;  ///< How far apart its file says that the same point may be.

    /// The vertex that a coedge starts from, or ends at.
    [[nodiscard]] std::uint32_t tail(const Coedge& coedge) const {
        return edges[coedge.edge].vertices[coedge.is_backward ? 1 : 0];
    }
    [[nodiscard]] std::uint32_t head(const Coedge& coedge) const {
        return edges[coedge.edge].vertices[coedge.is_backward ? 0 : 1];
    }

    [[nodiscard]] bool is_void(std::uint32_t shell) const {
        const std::optional<std::uint32_t>& solid = shells[shell].solid;
        return solid && solids[*solid].outer_shell != shell;
    }

    std::uint32_t add_vertex(const glm::dvec3& point);
    std::uint32_t add_edge(TrimmedCurve curve, std::array<std::uint32_t, 2> ends);

    /// With two new vertices.
    std::uint32_t add_loose_edge(TrimmedCurve curve);

    /// On a new edge along a pole, or across a gap in (u,v) that is none in space.
    Coedge add_point_coedge(std::uint32_t vertex, const glm::dvec2& from, const glm::dvec2& to);

    /// Each edge ends at the first vertex of each set.
    void merge_vertices(DisjointSets& same);

    /// A shell of no solid, the outer shell of a new one, or a void in the last.
    enum class ShellRole { sheet, outer, cavity };
    std::uint32_t add_shell(ShellRole role);
};

/// Null, if it is not trimmed.
const Brep* brep_of(const PatchSet& set);

/// None, if it is not trimmed.
std::span<const Face> trimmed_faces(const PatchSet& set);

template <class AnyFace, class Visit>
void for_each_coedge(AnyFace& face, const Visit& visit) {
    for (auto& loop : face.loops) {
        for (auto& coedge : loop) {
            visit(coedge);
        }
    }
}

struct EdgeUse {
    std::uint32_t face;
    const Coedge* coedge;
};

/// The coedges on each edge. It is out of date once a loop changes.
class EdgeUses {
public:
    explicit EdgeUses(const Brep& brep);

    [[nodiscard]] std::span<const EdgeUse> operator[](std::size_t edge) const {
        return std::span(uses_).subspan(starts_[edge], starts_[edge + 1] - starts_[edge]);
    }

private:
    std::vector<std::uint32_t> starts_;
    std::vector<EdgeUse> uses_;
};

/// Adds a copy of `more` in its place, whose patches are numbered from `first_patch`.
void append_placed(const Brep& more, const glm::dmat4& placement, std::uint32_t first_patch,
                   Brep& all);

}  // namespace patchloom::brep
