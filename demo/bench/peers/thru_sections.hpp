#pragma once

#include <cstddef>
#include <span>

#include "bench/peers/occt_solid.hpp"
#include "patchloom/model/loft.hpp"

namespace patchloom::demo {

/// A solid by Open CASCADE's ThruSections, meshed by BRepMesh on all cores with no limit on the
/// angle. Each section is an airfoil, listed from its trailing edge, and all have one count.
PeerSolid thru_sections(std::span<const Section> sections, double tolerance);

}  // namespace patchloom::demo
