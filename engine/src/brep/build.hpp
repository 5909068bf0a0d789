// From a boundary representation as a file has it to patches that can be meshed.
//
//     connect loops ─> project edges ─> unwrap ─> add seams ─> sew ─> orient shells ─> patches
//     └──────────────────── healing ─────────────────────┘
#pragma once

#include "core/work.hpp"
#include "patch/brep.hpp"
#include "patchloom/core/progress.hpp"

namespace patchloom::brep {

/// Of a model's size.
inline constexpr double default_sewing_share = 1e-4;

void check_join_options(const JoinOptions& options);

struct BuildOptions {
    JoinOptions join{};
    Work work{};
    bool heals = true;  ///< If not, each loop must close in (u,v) with the face on its left.
    Progress progress{};
};

struct FaceFault {
    std::uint32_t face;
    Entity entity;
    Error error;
};

struct Built {
    std::optional<PatchSet> set{};      ///< Nothing, if no face is left.
    std::vector<std::uint32_t> kept{};  ///< For each face of the set, which of those given it is.
    std::vector<FaceFault> faults{};    ///< Faces that were left out, unless they have no area.
};

Built build_patches(Brep given, const BuildOptions& options);

/// The same steps, without the patches. A face that fails is an error.
Brep healed(Brep given, const BuildOptions& options);

}  // namespace patchloom::brep
