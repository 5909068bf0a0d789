#pragma once

#include "patchloom/model/trimmed.hpp"

namespace patchloom {

struct DeformableFaceOptions {
    JoinOptions join{};  ///< As for trimmed_patches.

    /// The finest that the patches will be meshed to. Without one, they serve for any tolerance and
    /// any zoom; a coarser one makes fewer patches, of lower degree.
    double tolerance = 0;
};

/// Trimmed faces that follow the points and weights of one surface after another. The trims keep
/// their places in (u,v). The faces are sewn once, at rest, and an edge then follows one of its
/// faces. Its patches are whole ones, and have the faces' (u,v) as their texture.
PATCHLOOM_API Result<Deformable> deformable_faces(std::span<const TrimmedFace> faces,
                                                  const DeformableFaceOptions& options = {},
                                                  const Topology& topology = {});

}  // namespace patchloom
