// docs/formats.md describes the formats and their dialects. Errors name the file and the line.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "patchloom/cad/cad.hpp"
#include "patchloom/model/wing.hpp"
#include "patchloom/patch/parts.hpp"

namespace patchloom {

/// Reads the free-form surfaces of `.obj`, or else `.bpt`, `.bez` or Newell's indexed format, which
/// the content tells apart.
PATCHLOOM_API Result<PatchSet> read_patches(const std::filesystem::path& path,
                                            const JoinOptions& options = {});

/// Reads any file of surfaces: STEP or IGES, which are known by their content, a `.json` scene, or
/// else as read_patches does.
PATCHLOOM_API Result<Assembly> read_model(const std::filesystem::path& path,
                                          const JoinOptions& options = {});

/// The same, with options for STEP, IGES and cages. Files that a scene imports get all but `join`
/// and `subdivide`.
PATCHLOOM_API Result<Assembly> read_model_with(const std::filesystem::path& path,
                                               const cad::ReadOptions& options);

struct CageFile {
    Cage cage{};
    std::vector<Label> labels{};  ///< Its objects, groups and materials.
    std::vector<std::string> used_files{};
};

/// Reads the polygons of an `.obj`, with its tags for creases, corners, holes and boundaries.
PATCHLOOM_API Result<CageFile> read_cage(
    const std::filesystem::path& path, SubdivisionScheme scheme = SubdivisionScheme::catmull_clark);

/// Reads a table of points, with the columns section, loop, x, y and z; or of a wing's stations.
PATCHLOOM_API Result<std::vector<Section>> read_sections(const std::filesystem::path& path);

/// Reads a table for each section. Warnings name their file. Names in the order that a shell gives,
/// as in rib1, rib10, rib2, are put in the order of their numbers.
PATCHLOOM_API Result<std::vector<Section>> read_section_files(
    std::span<const std::filesystem::path> paths);

/// Reads a `.dat` file in Selig's layout or Lednicer's.
PATCHLOOM_API Result<Airfoil> read_airfoil(const std::filesystem::path& path);

}  // namespace patchloom
