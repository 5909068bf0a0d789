#pragma once

#include <cstddef>
#include <span>

#include "patchloom/model/loft.hpp"

namespace patchloom::demo {

struct PeerLoft {
    std::size_t triangles = 0;
    double volume = 0;  ///< Of the mesh.
};

/// A solid by Open CASCADE's ThruSections, meshed by BRepMesh on all cores with no limit on the
/// angle. Each section is an airfoil, listed from its trailing edge, and all have one count.
PeerLoft thru_sections(std::span<const Section> sections, double tolerance);

}  // namespace patchloom::demo
