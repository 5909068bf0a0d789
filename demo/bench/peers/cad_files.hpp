#pragma once

#include <span>
#include <string>

namespace patchloom::demo {

struct CadRace {
    double share = 1e-4;  ///< The tolerance, over each model's diagonal.
    double degrees = 0;   ///< 0 for no limit.
    int rounds = 5;
};

/// Prints, for each STEP or IGES file, the time to mesh it beside BRepMesh's, and the true error of
/// both. Throws Stopped if ours loses a face, or is beyond the tolerance and the file's own gaps.
void compare_cad_files(std::span<const std::string> files, const CadRace& race);

}  // namespace patchloom::demo
