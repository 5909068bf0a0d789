#pragma once

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Whole patches in place of trimmed faces, for a program that cannot take trims.
/// Each face is cut coarsely, and a bicubic patch is fitted to each triangle or pair of them. They
/// share their edges as the faces did, and keep their face's number; (u,v) is each one's own.
PATCHLOOM_API Result<PatchSet> untrimmed(const PatchSet& set);

}  // namespace patchloom
