#pragma once

#include <array>
#include <cstdint>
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
    [[nodiscard]] double diagonal() const;
};

/// Where a patch lies on the surface that it was cut from. Meshes carry that surface's (u,v).
struct Domain {
    std::uint32_t face = 0;  ///< Patches of one face share one (u,v) plane.
    glm::dvec2 min{0};
    glm::dvec2 max{1};
};

/// A patch as given to PatchSet::create. Its normal is Su × Sv.
struct BezierPatch {
    std::uint32_t degree_u = 3;
    std::uint32_t degree_v = 3;
    std::vector<glm::dvec3> points{};  ///< (degree_u + 1)(degree_v + 1) of them; u runs fastest.
    Domain domain{};
};

/// A boundary curve: one object, however many patch sides lie on it.
struct Edge {
    std::uint32_t first_index = 0;  ///< Where PatchSet::curve starts.
    std::uint32_t degree = 0;       ///< The lowest among its sides.
    std::uint32_t uses = 0;         ///< How many sides lie on it.
    bool collapsed = false;         ///< It is a single point.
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
};

/// Bézier patches and the edges that they share. Each distinct control point is stored once;
/// patches and edges refer to it by index. Safe to read from many threads.
class PatchSet {
public:
    /// Finds shared edges from the control points: in either direction, between sides of
    /// differing degree, and within one patch. Points that differ only by the rounding of doubles
    /// are joined.
    static Result<PatchSet> create(std::span<const BezierPatch> patches);

    [[nodiscard]] std::span<const glm::dvec3> points() const { return points_; }
    [[nodiscard]] std::span<const Patch> patches() const { return patches_; }
    [[nodiscard]] std::span<const Edge> edges() const { return edges_; }

    /// The patch's control points, as indices into points(); u runs fastest.
    [[nodiscard]] std::span<const std::uint32_t> net(const Patch& patch) const {
        return {&indices_[patch.first_index],
                std::size_t{patch.degree_u + 1} * (patch.degree_v + 1)};
    }

    /// The edge's control points, as indices into points().
    [[nodiscard]] std::span<const std::uint32_t> curve(const Edge& edge) const {
        return {&indices_[edge.first_index], std::size_t{edge.degree} + 1};
    }

    /// Holds every control point, and so the whole surface.
    [[nodiscard]] const Box& bounds() const { return bounds_; }

    /// What float positions are measured from: zero, unless the model lies farther from there than
    /// its own size, and then its centre.
    [[nodiscard]] glm::dvec3 origin() const;

private:
    PatchSet() = default;

    std::vector<glm::dvec3> points_;
    std::vector<std::uint32_t> indices_;  // Every net, then every edge's curve.
    std::vector<Patch> patches_;
    std::vector<Edge> edges_;
    Box bounds_;
};

}  // namespace patchloom
