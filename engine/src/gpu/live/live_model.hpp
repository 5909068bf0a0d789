#pragma once

#include <optional>
#include <vector>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::gpu {

/// The patches that the device cuts, and their ids. Those fitted to a trimmed face have the id of
/// its first.
class LiveModel {
public:
    /// `given` must outlive it.
    LiveModel(const PatchSet& given, std::span<const std::uint32_t> materials);

    [[nodiscard]] const PatchSet& set() const { return fitted_ ? *fitted_ : given_; }
    [[nodiscard]] std::span<const std::uint32_t> ids() const { return ids_; }

    /// The number in the given set of one of these patches, or of the first of its trimmed face.
    [[nodiscard]] std::uint32_t given_patch(std::uint32_t patch) const {
        return fitted_ ? sources_[patch] : patch;
    }

private:
    const PatchSet& given_;
    std::optional<PatchSet> fitted_;
    std::vector<std::uint32_t> ids_;
    std::vector<std::uint32_t> sources_;
};

/// For each of the set's own patches, the id that its part of a live mesh has.
std::vector<std::uint32_t> live_ids(const PatchSet& set, std::span<const std::uint32_t> materials);

}  // namespace patchloom::gpu
