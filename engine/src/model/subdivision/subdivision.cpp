//     cage ──> topology ──> rings, level by level ──> leaves ──> patches that meet side to side
#include "patchloom/model/subdivision.hpp"

#include <cmath>

#include "core/failure.hpp"
#include "model/subdivision/leaves.hpp"

namespace patchloom {

Result<PatchSet> subdivision_patches(const Cage& cage, const SubdivisionOptions& options) {
    return guarded<PatchSet>([&]() -> Result<PatchSet> {
        if (!(options.tolerance >= 0 && options.share >= 0 &&
              std::isfinite(options.tolerance + options.share))) {
            fail(ErrorCode::invalid_argument, "the tolerance must be 0 or more");
        }
        std::vector<std::string> warnings;
        const subdivision::Leaves leaves =
            isolate_features(subdivision::Topology(cage, warnings), options);
        return {conforming_patches(leaves, !cage.texture_coordinates.empty()), std::move(warnings)};
    });
}

}  // namespace patchloom
