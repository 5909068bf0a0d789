// docs/formats.md describes the formats and their dialects. Errors name the file and the line.
#pragma once

#include <filesystem>
#include <vector>

#include "patchloom/model/loft.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Reads `.bpt`, `.bez`, or Newell's indexed format. Under any other extension, or none, the
/// content tells which.
Result<PatchSet> read_patches(const std::filesystem::path& path);

/// Reads a table with the columns section, x, y and z.
Result<std::vector<Section>> read_sections(const std::filesystem::path& path);

}  // namespace patchloom
