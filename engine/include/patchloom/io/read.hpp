// docs/formats.md describes the formats and their dialects. Errors name the file and the line.
#pragma once

#include <filesystem>
#include <vector>

#include "patchloom/model/loft.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Reads the free-form surfaces of `.obj`, or else `.bpt`, `.bez` or Newell's indexed format, which
/// the content tells apart.
Result<PatchSet> read_patches(const std::filesystem::path& path, const JoinOptions& options = {});

/// Reads a table with the columns section, x, y and z.
Result<std::vector<Section>> read_sections(const std::filesystem::path& path);

}  // namespace patchloom
