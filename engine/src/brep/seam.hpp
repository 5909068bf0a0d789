#pragma once

#include "brep/draft.hpp"

namespace patchloom::brep {

/// Cuts open a face that goes right round its surface along `axis`, so that its loops close in
/// (u,v). They must have the face on their left.
void add_seam(Draft& draft, std::uint32_t face, int axis);

}  // namespace patchloom::brep
