#pragma once

#include "cad/document.hpp"
#include "core/work.hpp"

namespace patchloom::cad {

/// Runs Open CASCADE's reader in a helper program. If that crashes or hangs, this only fails.
Document read_in_occt_process(const std::filesystem::path& path, Format format, const Work& work);

}  // namespace patchloom::cad
