#pragma once

#include "patchloom/model/trimmed.hpp"

namespace patchloom::trimming {

struct FaceFault {
    std::size_t face;
    Error error;
};

/// As trimmed_patches, for readers that have their own names for faces. Nothing, if there are
/// faults.
std::optional<PatchSet> join_faces(std::span<const TrimmedFace> faces, const JoinOptions& options,
                                   const Topology& topology, std::vector<FaceFault>& faults);

}  // namespace patchloom::trimming
