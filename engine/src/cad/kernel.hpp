// What the module offers. Both sides are built together, and no exception passes between them.
#pragma once

#include "patch/brep.hpp"
#include "patchloom/cad/cad.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::cad {

struct Kernel {
    const char* version;
    Status (*adjust_limit)(limits::Kind, std::uint64_t);  ///< The module has its own copy of them.
    Result<Part> (*combine)(Operation, std::span<const Assembly>);  ///< No patches, if empty.

    /// The patches of these faces that have no trims, gathered into the faces that a CAD user would
    /// expect, and sewn.
    Result<brep::Brep> (*brep_of_patches)(const PatchSet&, std::uint32_t first_face,
                                          std::uint32_t end_face);
};

/// It is never unloaded, since what it returns may hold its code.
const Kernel& load_kernel();

std::filesystem::path module_file();

/// For a build that has no module.
[[noreturn]] void fail_without_occt();

}  // namespace patchloom::cad
