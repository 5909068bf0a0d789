#pragma once

#include "patchloom/cad/cad.hpp"

namespace patchloom::cad {

Result<Assembly> read_file(const std::filesystem::path& path, Format format,
                           const JoinOptions& options);
Part combine_solids(Operation operation, std::span<const Assembly> operands);
std::string write_text(const Assembly& assembly);

}  // namespace patchloom::cad
