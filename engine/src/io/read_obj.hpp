#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/sewing.hpp"

namespace patchloom {

/// The free-form surfaces of a Wavefront OBJ file.
Result<PatchSet> read_obj(std::string_view text, const JoinOptions& options, Sewing sewing,
                          std::vector<std::string>& warnings);

}  // namespace patchloom
