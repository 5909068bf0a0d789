// Checks a boolean's result against its operands with our own meshes, and none of the kernel.
#pragma once

#include "patchloom/cad/cad.hpp"

namespace patchloom::cad {

/// Fails, naming the operands and the place, if some point is shown to be on the wrong side of the
/// result. A result with no patches claims to be empty.
void check_boolean(Operation operation, std::span<const Assembly> operands, const Part& result);

/// "operand 2", or "operand 2, 'bolt'," if its part has a name.
std::string operand_name(std::size_t index, const Part& part);

}  // namespace patchloom::cad
