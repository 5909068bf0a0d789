// The limit surface as leaves: parts of faces that are each one polynomial.
#pragma once

#include <deque>

#include <glm/vec4.hpp>

#include "model/subdivision/nets.hpp"
#include "patch/deformable_builder.hpp"

namespace patchloom::subdivision {

/// An edge of the cage or of a refined face. One that has been halved on either side keeps its
/// halves, so a leaf can find the vertices that its finer neighbours have put on it.
struct EdgeNode {
    std::array<std::uint32_t, 2> ends{};
    std::uint32_t halves = none;  ///< The first of two, which run the same way.
};

struct EdgeUse {
    std::uint32_t node = 0;
    bool reversed = false;
};

/// A triangle or a quad, whose side k starts at corner k.
struct Outline {
    std::uint32_t face = 0;
    std::array<EdgeUse, 4> sides{};

    /// For each corner, the face's (u,v) and then its texture coordinates.
    std::array<glm::vec4, 4> places{};
};

template <class Point>
struct Leaf {
    Outline outline;
    Net<Point> net;
};

template <class Point>
struct Leaves {
    std::uint32_t vertex_count = 0;
    std::vector<EdgeNode> edges;
    std::deque<Leaf<Point>> leaves;
    double error = 0;          ///< The most that a cap is estimated to be from the limit surface.
    std::vector<bool> splits;  ///< For each face with a feature, whether it was split or capped.

    [[nodiscard]] std::uint32_t start_of(const EdgeUse& use) const {
        return edges[use.node].ends[use.reversed ? 1 : 0];
    }

    /// Of an edge that has been halved, in the order of the use.
    [[nodiscard]] std::array<EdgeUse, 2> halves_of(const EdgeUse& use) const {
        const std::uint32_t first = edges[use.node].halves;
        return {{{first + (use.reversed ? 1 : 0), use.reversed},
                 {first + (use.reversed ? 0 : 1), use.reversed}}};
    }
};

/// Refines round each feature until a cap there is within the error that the options allow.
Leaves<glm::dvec3> isolate_features(const Topology& topology, std::span<const glm::dvec3> points,
                                    const SubdivisionOptions& options);

/// Refines just as was done for those leaves.
Leaves<Stencil> isolate_features_like(const Leaves<glm::dvec3>& done, const Topology& topology,
                                      std::span<const Stencil> points);

/// Cuts each leaf at its neighbours' vertices, so that patches meet side to side.
PatchSet conforming_patches(const Leaves<glm::dvec3>& all, bool has_texture);
Deformable conforming_patches(const Leaves<Stencil>& all, bool has_texture,
                              DeformableBuilder& builder);

}  // namespace patchloom::subdivision
