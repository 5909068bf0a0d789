#pragma once

#include "cad/document.hpp"

namespace patchloom::cad {

Part combine_solids(Operation operation, std::span<const Assembly> operands);
brep::Brep brep_of_patches(const PatchSet& set, std::uint32_t first_face, std::uint32_t end_face);

}  // namespace patchloom::cad
