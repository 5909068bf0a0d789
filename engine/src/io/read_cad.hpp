#pragma once

#include "patchloom/cad/cad.hpp"

namespace patchloom {

/// As cad::read, in any encoding and with any line ends.
Result<Assembly> read_cad_text(const std::filesystem::path& path, const JoinOptions& options);

}  // namespace patchloom
