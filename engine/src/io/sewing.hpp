// Untrimmed surfaces whose sides cannot be joined edge to edge are sewn as trimmed faces are. An
// edge of a boundary representation may meet part of a side, and at any pace.
#pragma once

#include <filesystem>
#include <functional>

#include "patchloom/model/trimmed.hpp"

namespace patchloom {

enum class Sewing { never, where_needed };

/// Gives `joined`, unless some of its open edges lie along each other and sewing its faces works.
Result<PatchSet> sewn_if_needed(Result<PatchSet> joined, const JoinOptions& options,
                                const std::function<std::vector<TrimmedFace>()>& faces);

std::vector<TrimmedFace> faces_of(std::span<const BezierPatch> patches);

/// As the public read_patches, which never sews, so that its points can be moved.
Result<PatchSet> read_patches(const std::filesystem::path& path, const JoinOptions& options,
                              Sewing sewing);

}  // namespace patchloom
