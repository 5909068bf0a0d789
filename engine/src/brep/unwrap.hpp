#pragma once

#include "brep/draft.hpp"

namespace patchloom::brep {

/// How many periods a loop has advanced by when it is back at its start.
glm::ivec2 winding_of(const Loop& loop, const SurfaceMap& map);

/// Moves each pcurve by whole periods to start where the last ends, and adds coedges along poles
/// and across gaps. If the file `gave_pcurves`, they say how far the loop runs along a pole.
void unwrap_loops(Draft& draft, std::uint32_t face, bool gave_pcurves);

}  // namespace patchloom::brep
