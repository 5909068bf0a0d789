// Catmull-Clark and Loop surfaces, as patches of the limit surface. The rules are those of Pixar's
// OpenSubdiv. docs/subdivision.md tells more.
#pragma once

#include <vector>

#include "patchloom/patch/deformable.hpp"

namespace patchloom {

enum class SubdivisionScheme {
    catmull_clark,
    loop,  ///< For a cage of triangles.
};

enum class BoundaryRule {
    none,             ///< Faces that touch the boundary only shape their neighbours.
    edge_only,        ///< The surface ends in the B-spline of the boundary's points.
    edge_and_corner,  ///< It also passes through each point that has only one face.
};

/// How a sharpness is handed down at each level.
enum class CreaseMethod {
    uniform,
    chaikin,  ///< It blends with its neighbours along the crease.
};

/// A sharpness is the number of levels for which something stays sharp. From this on, it always
/// does.
inline constexpr double infinitely_sharp = 10;

struct Crease {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    double sharpness = infinitely_sharp;
};

struct SharpCorner {
    std::uint32_t point = 0;
    double sharpness = infinitely_sharp;
};

/// Points and faces are numbered from 0. Faces are joined where they list the same points, and
/// never because those lie in one place.
struct Cage {
    std::vector<glm::dvec3> points{};
    std::vector<std::uint32_t> face_sizes{};
    std::vector<std::uint32_t> face_points{};  ///< Face after face, anticlockwise from outside.

    /// One for each of face_points, or none. Meshes carry them in place of (u,v).
    std::vector<glm::dvec2> texture_coordinates{};

    std::vector<Crease> creases{};
    std::vector<SharpCorner> corners{};
    std::vector<std::uint32_t> holes{};  ///< Faces that only shape their neighbours.

    SubdivisionScheme scheme = SubdivisionScheme::catmull_clark;
    BoundaryRule boundary = BoundaryRule::edge_only;
    CreaseMethod crease_method = CreaseMethod::uniform;
    bool smooth_triangles =
        false;  ///< RenderMan's variant of Catmull-Clark's rule beside a triangle.
};

/// The finest that the patches will be meshed to. With neither, they serve for any tolerance and
/// any zoom; a coarser one makes far fewer patches.
struct SubdivisionOptions {
    double tolerance = 0;
    double share = 0;  ///< The same, as a share of the diagonal of the limit points.
};

/// Each patch's Domain::face is its face in the cage. A cage that is not a manifold is split there,
/// with a warning.
PATCHLOOM_API Result<PatchSet> subdivision_patches(const Cage& cage,
                                                   const SubdivisionOptions& options = {});

/// The same, following the cage's points. Its features are isolated deeply enough for other poses,
/// so it has more patches.
PATCHLOOM_API Result<Deformable> deformable_subdivision(const Cage& cage,
                                                        const SubdivisionOptions& options = {});

}  // namespace patchloom
