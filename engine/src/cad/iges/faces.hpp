#pragma once

#include "cad/iges/file.hpp"

namespace patchloom::cad::iges {

/// Its own, if it has one that is sound.
Colour colour_of(const File& file, const Entry& entry);

/// Solids, shells, faces and surfaces, as one shape in millimetres.
Shape read_shape(const File& file, std::span<const Entry* const> entries);

}  // namespace patchloom::cad::iges
