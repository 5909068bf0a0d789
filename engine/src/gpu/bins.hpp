// Patches are binned by degree and by rationality, and each bin has kernels of its own. So one odd
// patch costs its neighbours neither time nor registers.
#pragma once

#include "gpu/kernels.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::gpu {

/// A class of degree, and then whether any weight is read. Below glsl::cell_bin.
std::uint32_t bin_of(const PatchSet& set, const Patch& patch);

/// Of patches without weights that have that degree, 2 or 3, both ways and on every edge.
constexpr std::uint32_t polynomial_bin(std::uint32_t degree) {
    return 2 * (degree - 2);
}

/// The bins that some patches fill.
class PatchKinds {
public:
    PatchKinds() = default;
    explicit PatchKinds(const PatchSet& set) : PatchKinds(set, set.patches()) {}
    PatchKinds(const PatchSet& set, std::span<const Patch> patches);

    static PatchKinds of_bin(std::uint32_t bin);
    static PatchKinds any();

    /// Those of both.
    [[nodiscard]] PatchKinds with(const PatchKinds& other) const;

    [[nodiscard]] bool has(std::uint32_t bin) const { return degrees_[bin] != empty; }

    /// For the kernels that walk down a bin's columns and along its sides.
    [[nodiscard]] Variant column_variant(std::uint32_t bin, bool software) const;

    /// For those that make one vertex at a time: of a bin, or of all at once.
    [[nodiscard]] Variant vertex_variant(std::uint32_t bin) const;
    [[nodiscard]] Variant vertex_variant() const;

    bool operator==(const PatchKinds& other) const = default;

private:
    static constexpr std::uint8_t empty = 0;
    static constexpr std::uint8_t several = 255;

    void add(std::uint32_t bin, std::uint8_t degree);

    /// For each bin, the one degree of all its patches and their edges, or one of those.
    std::array<std::uint8_t, glsl::bin_count> degrees_{};
};

}  // namespace patchloom::gpu
