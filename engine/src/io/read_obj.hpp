#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// The free-form surfaces of a Wavefront OBJ file.
std::vector<BezierPatch> read_obj(std::string_view text, std::vector<std::string>& warnings);

}  // namespace patchloom
