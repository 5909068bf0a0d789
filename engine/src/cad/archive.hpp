// A Document as bytes, to pass it between two processes of one build.
#pragma once

#include "cad/document.hpp"

namespace patchloom::cad {

/// Loads each prototype.
std::string archived(Result<Document> document);

/// Fails as the document did, or if the bytes are cut short.
Document unarchived(std::string_view bytes);

}  // namespace patchloom::cad
