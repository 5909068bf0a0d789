#pragma once

#include <filesystem>

namespace patchloom::cad {

/// Where the program occt-reader should be. Only a build that has Open CASCADE has this.
std::filesystem::path occt_reader_path();

}  // namespace patchloom::cad
