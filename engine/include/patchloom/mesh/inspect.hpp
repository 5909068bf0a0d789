#pragma once

#include <cstddef>

#include "patchloom/core/result.hpp"
#include "patchloom/mesh/mesh.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

struct MeshReport {
    std::size_t open_edges = 0;          ///< With one triangle: a boundary, or a crack.
    std::size_t misoriented_edges = 0;   ///< With two triangles that face opposite ways.
    std::size_t non_manifold_edges = 0;  ///< With three triangles or more.
    std::size_t zero_area_triangles = 0;
    std::size_t triangles_against_normals = 0;
    std::size_t bad_vertices = 0;  ///< With a position not finite, or a normal not unit.
    double area = 0;
    double volume = 0;  ///< Meaningful if closed; negative if the mesh faces inward.

    [[nodiscard]] bool closed() const { return open_edges == 0 && misoriented_edges == 0; }
};

/// Joins vertices only where their positions are equal, so a gap of one ulp counts as a crack.
PATCHLOOM_API Result<MeshReport> inspect(const Mesh& mesh);

/// By how many sides lie on each. Those of a trimmed face are its trims.
struct EdgeCounts {
    std::size_t shared = 0;
    std::size_t open = 0;
    std::size_t non_manifold = 0;
    std::size_t collapsed = 0;
    std::size_t trimmed_faces = 0;
};

PATCHLOOM_API Result<EdgeCounts> count_edges(const PatchSet& set);

/// How the two patches on each shared edge meet, judged at three places along it.
struct Smoothness {
    std::size_t g0_edges = 0;  ///< Creases: the normals differ by over 0.01 degrees.
    std::size_t g1_edges = 0;  ///< The normals agree, but the curvatures do not.
    std::size_t g2_edges = 0;  ///< The curvatures agree too, within a thousandth.
    double sharpest_degrees = 0;
};

PATCHLOOM_API Result<Smoothness> measure_smoothness(const PatchSet& set);

}  // namespace patchloom
