// Checks a boolean's result against its operands by their meshes, which share no decision with it.
#pragma once

#include "patchloom/cad/cad.hpp"

namespace patchloom::cad {

/// Fails, naming the operands and the place, if some point is shown to be on the wrong side of the
/// result. A result with no patches claims to be empty.
void check_boolean(Operation operation, std::span<const Assembly> operands, const Part& result);

/// Fails, naming the operands whose boxes hold the place.
[[noreturn]] void refuse_at(const glm::dvec3& place, std::span<const Assembly> operands,
                            std::string_view fault);

/// "operand 2", or "operand 2, 'bolt'," if its part has a name.
std::string operand_name(std::size_t index, const Part& part);

}  // namespace patchloom::cad
