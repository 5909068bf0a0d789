#pragma once

#include <filesystem>
#include <span>

#include "patchloom/patch/parts.hpp"

namespace patchloom {

/// Gives each label its material's diffuse colour and opacity, from the `mtllib` statements of that
/// OBJ file. Returns the files that it read. One that is missing costs only a warning.
std::vector<std::string> colour_labels(const std::filesystem::path& model,
                                       std::span<const std::string> libraries,
                                       std::span<Label> labels, std::vector<std::string>& warnings);

}  // namespace patchloom
