#pragma once

#include "brep/build.hpp"
#include "patchloom/model/trimmed.hpp"

namespace patchloom::trimming {

/// As trimmed_patches, for readers that have their own names for faces. It has no set, if there are
/// faults.
brep::Built join_faces(std::span<const TrimmedFace> faces, const JoinOptions& options,
                       const Topology& topology);

/// The same, but it fails for the first fault.
brep::Built sewn_faces(std::span<const TrimmedFace> faces, const JoinOptions& options,
                       const Topology& topology);

}  // namespace patchloom::trimming
