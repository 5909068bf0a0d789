#pragma once

#include "patchloom/cad/cad.hpp"

namespace patchloom::cad::boolean {

/// As cad::combine, of operands that are known to be closed. An empty result has no patches.
Result<Part> combined(Operation operation, std::span<const Assembly> operands);

}  // namespace patchloom::cad::boolean
