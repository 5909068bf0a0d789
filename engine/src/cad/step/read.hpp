#pragma once

#include "cad/document.hpp"
#include "core/work.hpp"

namespace patchloom::cad::step {

/// `path` is where the text came from: the files of its parts are sought beside it.
Document read(std::string text, const std::filesystem::path& path, const Work& work);

}  // namespace patchloom::cad::step
