// What drawing needs to know of an assembly, found without flattening it.
#pragma once

#include <set>

#include <glm/mat4x3.hpp>

#include "patchloom/patch/parts.hpp"

namespace patchloom::demo {

/// With every instance counted.
std::uint64_t placed_patches(const Assembly& model);

/// Any, or any that pass the test.
bool has_colours(const Assembly& model, bool (*test)(const glm::vec4&) = nullptr);

/// From the part's own PatchSet::origin(), to the world measured from `origin`.
glm::mat4x3 placement_from(const glm::dvec3& origin, const Part& part);

/// To mark the open edges of a fixed mesh, which must then be sides of patches: each trimmed set
/// gives way to untrimmed(set). Throws Stopped.
Assembly with_whole_patches(Assembly model);

bool has_texture(const Assembly& model);

/// For the modes that find the patch under a pixel by its (u,v).
Assembly without_texture(Assembly model);

/// Those that have open edges. Throws Stopped.
std::set<const PatchSet*> open_sets(const Assembly& model);

/// For each part, the marks that say how to cap it. Throws Stopped.
std::vector<std::uint32_t> section_marks(const Assembly& model);

/// Points whose hull is about the model's. Control points can lie far outside it. Throws Stopped.
std::vector<glm::dvec3> outline_of(const Assembly& model);

/// The part with the most patches, in its place, to stand for them all. Throws Stopped.
std::shared_ptr<const PatchSet> chief_part(const Assembly& model);

}  // namespace patchloom::demo
