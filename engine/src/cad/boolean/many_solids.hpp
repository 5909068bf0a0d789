#pragma once

#include "cad/boolean/solids.hpp"

namespace patchloom::cad::boolean {

/// An operand is the union of its solids. The result has no faces if it is empty. It may throw
/// Trouble.
brep::Brep combine_many(Operation operation, std::vector<std::vector<Solid>> operands);

}  // namespace patchloom::cad::boolean
