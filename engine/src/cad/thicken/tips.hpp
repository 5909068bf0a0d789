// At a tip, such as a hull's bow, the true offset has other faces and edges than the surface has.
// So a collar is cut round it. Up to the collar the skin is the true offset, and from there it is
// ruled to one apex, which is at least the thickness from every face.
//
//                 collar                 ── base
//     ───────────────┬──.__              ╌╌ skin
//     ╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌┼╌.   `─._
//                    │  > apex  > tip
//     ╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌┼╌'  __.─'
//     ───────────────┴──''
#pragma once

#include "cad/thicken/base.hpp"

namespace patchloom::cad::thickening {

/// The vertices that are tips for a wall of this thickness.
std::vector<std::uint32_t> find_tips(const Base& base, double thickness);

/// With a collar at about this distance from each, or less where an edge is too short for that.
Base with_collars(const Base& base, std::span<const std::uint32_t> tips, double radius);

/// For a skin that lies so far outward. `middle` is that of the skin's collar.
glm::dvec3 apex_of(const Base& base, const Tip& tip, double distance, const glm::dvec3& middle);

}  // namespace patchloom::cad::thickening
