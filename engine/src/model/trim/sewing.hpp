#pragma once

#include "patch/face_surface.hpp"
#include "patch/trims.hpp"

namespace patchloom::trimming {

/// A trim that came without an edge.
struct FreeTrim {
    std::uint32_t face;
    Curve uv;
    Curve in_space;  ///< With the same parameter.
};

FreeTrim free_trim(std::uint32_t face, FaceSurface& surface, Curve uv, double tolerance);

/// Adds their vertices and edges, with one for all that are within `reach` of each other. Each
/// face's uses are added to its list, in no order.
void sew(std::span<const FreeTrim> loose, double reach, Trims& trims, std::span<TrimLoop> uses);

}  // namespace patchloom::trimming
