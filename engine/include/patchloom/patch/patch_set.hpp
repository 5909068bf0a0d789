#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "patchloom/core/result.hpp"

namespace patchloom {

struct Box {
    glm::dvec3 min{0};
    glm::dvec3 max{0};

    [[nodiscard]] glm::dvec3 centre() const { return (min + max) / 2.0; }
    [[nodiscard]] PATCHLOOM_API double diagonal() const;
};

/// Where a patch lies on the surface that it was cut from. Meshes carry that surface's (u,v).
struct Domain {
    std::uint32_t face = 0;  ///< Patches of one face share one (u,v) plane.
    glm::dvec2 min{0};       ///< At the patch's first control point.
    glm::dvec2 max{1};       ///< At its last.
};

/// A patch as given to PatchSet::create. Its normal is Su × Sv.
struct BezierPatch {
    std::uint32_t degree_u = 3;
    std::uint32_t degree_v = 3;
    std::vector<glm::dvec3> points{};  ///< (degree_u + 1)(degree_v + 1) of them; u runs fastest.
    Domain domain{};
    std::vector<double> weights{};  ///< Positive: one for each point, or none.
};

/// A boundary curve: one object, however many patch sides lie on it.
struct Edge {
    std::uint32_t first_index = 0;  ///< Where PatchSet::curve starts.
    std::uint32_t degree = 0;       ///< The lowest among its sides.
    std::uint32_t uses = 0;         ///< How many sides lie on it.
    bool collapsed = false;         ///< It is a single point.
    bool rational = false;
};

struct Side {
    std::uint32_t edge = 0;
    bool reversed = false;  ///< The side runs against the edge's own direction.
};

/// Sides run anticlockwise, seen from where the normal points:
///
///     v   +<-- 2 --+
///     ^   |        ^
///     |   3        1
///     |   v        |
///     |   +-- 0 -->+
///     +---------------> u
struct Patch {
    std::uint32_t first_index = 0;  ///< Where PatchSet::net starts.
    std::uint32_t degree_u = 0;
    std::uint32_t degree_v = 0;
    std::array<Side, 4> sides{};
    Domain domain{};
    bool collapsed = false;  ///< It is a point or a curve, and gets no triangles.
    bool rational = false;
};

struct JoinOptions {
    /// How far apart open edges, and the points of a pole, may be and still be joined. By default,
    /// 1e-5 of the model's diagonal. No point moves by more than a hundredth of its patch's width.
    std::optional<double> distance{};

    /// Turns patches over to agree with their neighbours. A closed shell that did not agree ends up
    /// facing outward, and an open one as most of its patches did.
    bool unify_orientation = false;
};

namespace brep {
struct Brep;
}

namespace detail {

struct PatchSetAccess;

struct PatchSetData {
    std::vector<glm::dvec3> points;
    std::vector<std::uint32_t> indices;  // Of the nets and the edges' curves.
    std::vector<double> weights;         // One for each index, or none.
    std::vector<Patch> patches;
    std::vector<Edge> edges;
    Box bounds;
    std::shared_ptr<const brep::Brep> brep;  // If any face is trimmed.
    bool is_stand_in = false;                // For trimmed faces, so its (u,v) mean nothing.
    bool is_solid = false;          // It was asked for, or read, as one, so it should be closed.
    bool has_own_topology = false;  // Its builder joined it, so points that touch must not be.
    double approximation = 0;  // How far it may be from its surface, if that is beyond rounding.
    std::vector<std::array<glm::vec2, 4>> texture{};  // For each patch, or none.
};

}  // namespace detail

/// Bézier patches and the edges that they share. Each distinct control point is stored once;
/// patches and edges refer to it by index. Safe to read from many threads.
class PatchSet {
public:
    /// Finds shared edges from the control points: in either direction, between sides of
    /// differing degree, and within one patch. Patches that meet at a T-junction are cut there, so
    /// the set may hold more patches than were given.
    PATCHLOOM_API static Result<PatchSet> create(std::span<const BezierPatch> patches,
                                                 const JoinOptions& options = {});

    [[nodiscard]] std::span<const glm::dvec3> points() const { return data_.points; }
    [[nodiscard]] std::span<const Patch> patches() const { return data_.patches; }
    [[nodiscard]] std::span<const Edge> edges() const { return data_.edges; }

    /// The patch's control points, as indices into points(); u runs fastest.
    [[nodiscard]] std::span<const std::uint32_t> net(const Patch& patch) const {
        return {&data_.indices[patch.first_index],
                std::size_t{patch.degree_u + 1} * (patch.degree_v + 1)};
    }

    /// The edge's control points, as indices into points().
    [[nodiscard]] std::span<const std::uint32_t> curve(const Edge& edge) const {
        return {&data_.indices[edge.first_index], std::size_t{edge.degree} + 1};
    }

    /// One for each control point, or none unless it is rational.
    [[nodiscard]] std::span<const double> weights(const Patch& patch) const {
        return weights_at(patch.first_index, patch.rational ? net(patch).size() : 0);
    }
    [[nodiscard]] std::span<const double> weights(const Edge& edge) const {
        return weights_at(edge.first_index, edge.rational ? curve(edge).size() : 0);
    }

    /// Whether any patch is.
    [[nodiscard]] bool is_rational() const { return !data_.weights.empty(); }

    /// Whether any face is. Its patches and edges then cover the whole of its surface, and only the
    /// mesh keeps to the trims. Its points cannot be moved.
    [[nodiscard]] bool is_trimmed() const { return data_.brep != nullptr; }

    /// The texture coordinates at the corners of each patch, where its sides start; or none. A mesh
    /// blends them bilinearly, and carries them in place of (u,v).
    [[nodiscard]] std::span<const std::array<glm::vec2, 4>> texture() const {
        return data_.texture;
    }

    /// A copy whose meshes carry (u,v).
    [[nodiscard]] PATCHLOOM_API PatchSet without_texture() const;

    /// Holds every control point, and so the whole surface.
    [[nodiscard]] const Box& bounds() const { return data_.bounds; }

    /// What float positions are measured from: zero, unless the model lies farther from there than
    /// its own size, and then its centre.
    [[nodiscard]] PATCHLOOM_API glm::dvec3 origin() const;

private:
    friend detail::PatchSetAccess;
    explicit PatchSet(detail::PatchSetData data) : data_(std::move(data)) {}

    [[nodiscard]] std::span<const double> weights_at(std::size_t first, std::size_t count) const {
        return std::span(data_.weights).subspan(count > 0 ? first : 0, count);
    }

    detail::PatchSetData data_;
};

}  // namespace patchloom
