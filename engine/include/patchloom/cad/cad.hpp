// STEP, IGES and booleans, through Open CASCADE, which converts surfaces but never meshes them. It
// is in a module that the first call loads. Without that, each call is an error that says what to
// install.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "patchloom/patch/parts.hpp"

namespace patchloom::cad {

enum class Format { step, iges };

/// From the extension, in any letter case.
std::optional<Format> format_of(const std::filesystem::path& path);

/// In millimetres. Faces that cannot be converted are left out, and listed in Assembly::lost_faces.
/// Faces that come without topology are sewn as `options` say.
Result<Assembly> read(const std::filesystem::path& path, const JoinOptions& options = {});

enum class Operation { unite, intersect, subtract };

/// The regularised union or intersection of all the operands, or the first less the rest. An
/// operand is all its parts together; they must be closed, and may be results of this. Faces keep
/// their colours.
Result<Part> combine(Operation operation, std::span<const Assembly> operands);

/// A STEP file's text, with names, colours and instances. Numbers of no known unit are millimetres.
Result<std::string> step_text(const Assembly& assembly);

}  // namespace patchloom::cad
