#include "patchloom/model/nurbs.hpp"

#include "core/failure.hpp"
#include "patch/nurbs_pieces.hpp"

namespace patchloom {

Result<PatchSet> nurbs_patches(std::span<const NurbsSurface> surfaces, const JoinOptions& options) {
    return guarded<PatchSet>([&] {
        NurbsPieces pieces;
        for (std::size_t i = 0; i < surfaces.size(); ++i) {
            try {
                pieces.add(surfaces[i]);
            } catch (const Failure& failure) {
                fail(failure.error.code, "surface {}: {}", i + 1, failure.error.message);
            }
        }
        return PatchSet::create(pieces.patches(), options);
    });
}

}  // namespace patchloom
