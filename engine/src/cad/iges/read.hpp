#pragma once

#include "cad/document.hpp"

namespace patchloom::cad::iges {

/// Each solid becomes a part. So do all the other faces of the file, or of one subfigure, together.
Document read(std::string text);

}  // namespace patchloom::cad::iges
