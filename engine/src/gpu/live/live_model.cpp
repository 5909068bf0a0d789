#include "gpu/live/live_model.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/batch_input.hpp"
#include "patch/assembly.hpp"
#include "patch/brep.hpp"
#include "patchloom/mesh/untrimmed.hpp"

namespace patchloom::gpu {

std::vector<std::uint32_t> live_ids(const PatchSet& set, std::span<const std::uint32_t> materials) {
    std::vector<std::uint32_t> ids = patch_ids(set, materials);
    if (set.is_trimmed()) {
        for (const brep::Face& face : brep::brep_of(set)->faces) {
            std::fill_n(ids.begin() + face.first_patch + 1, face.patch_count - 1,
                        ids[face.first_patch]);
        }
    }
    return ids;
}

LiveModel::LiveModel(const PatchSet& given, std::span<const std::uint32_t> materials)
    : given_(given), ids_(patch_ids(given, materials)) {
    if (!given.is_trimmed()) {
        return;
    }
    fitted_ = value_or_fail(untrimmed(given));
    patchloom::detail::PatchSetAccess::data(*fitted_).bounds = given.bounds();  // For its origin.
    const std::vector<std::uint32_t> own = std::exchange(ids_, {});
    std::vector<bool> is_cut(own.size());
    for (const brep::Face& face : brep::brep_of(given)->faces) {
        std::fill_n(is_cut.begin() + face.first_patch, face.patch_count, true);
    }
    std::uint32_t source = 0;
    for (const Patch& patch : fitted_->patches()) {
        while (given.patches()[source].domain.face != patch.domain.face) {
            ++source;
        }
        ids_.push_back(own[source]);
        sources_.push_back(source);
        source += is_cut[source] ? 0 : 1;
    }
}

}  // namespace patchloom::gpu
