#pragma once

#include "patchloom/mesh/part_meshes.hpp"

namespace patchloom::demo {

/// Whether a hardware GPU is expected to export these sooner than that many threads (0 for all). It
/// must start, compile and send every vertex back, so only a very large mesh of high degree repays
/// it.
bool gpu_would_export_sooner(const PartMeshes& planned, unsigned threads);

}  // namespace patchloom::demo
