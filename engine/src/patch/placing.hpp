#pragma once

#include "patchloom/patch/parts.hpp"

namespace patchloom {

/// Fails unless there are parts, each with patches and a placement that can be undone.
void check_parts(const Assembly& assembly);

/// How much it enlarges, if that is the same in every direction.
std::optional<double> even_scale(const glm::dmat4& placement);

/// The same part with an even scale: a placement that has none is worked into the patches.
Part evenly_placed(const Part& part);

/// The names of a branch and of those above it, parted by '/', and then this one.
std::string path_of(const Subassembly* parent, std::string name);

/// What is left of such a path without its branches.
std::string own_name(const std::string& path, const Subassembly* parent);

/// For a message: "(1, 2.5, 0)".
std::string text_of_place(const glm::dvec3& place);

std::uint32_t face_count(const PatchSet& set);

/// The parts' patches in their places, as one set, but without their trims.
PatchSet concatenated(const Assembly& assembly);

/// As flattened(), but what touches is joined, and faces the same way.
Result<Part> joined_parts(const Assembly& assembly);

}  // namespace patchloom
