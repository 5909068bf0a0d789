#include "gpu/bins.hpp"

#include <algorithm>

namespace patchloom::gpu {
namespace {

// The first two classes have just that degree, and the rest any up to it. A column of degree 9 is
// the longest that fits in 128 registers. Each class more is two more kernels to compile.
constexpr std::array<std::uint32_t, glsl::cell_bin / 2> highest_degrees{
    2, 3, 3, 5, highest_unrolled_degree, limits::max_degree};
constexpr std::uint32_t exact_classes = 2;

/// Both ways and on every edge, or 0.
std::uint32_t only_degree(const PatchSet& set, const Patch& patch) {
    const bool is_alike = std::ranges::all_of(patch.sides, [&](const Side& side) {
        return set.edges()[side.edge].degree == patch.degree_u;
    });
    return is_alike && patch.degree_u == patch.degree_v ? patch.degree_u : 0;
}

}  // namespace

std::uint32_t bin_of(const PatchSet& set, const Patch& patch) {
    const bool is_rational =
        patch.rational || std::ranges::any_of(patch.sides, [&](const Side& side) {
            return set.edges()[side.edge].rational;
        });
    const std::uint32_t only = only_degree(set, patch);
    std::uint32_t kind = 0;
    while (kind < exact_classes
               ? only != highest_degrees[kind]
               : std::max(patch.degree_u, patch.degree_v) > highest_degrees[kind]) {
        ++kind;
    }
    return 2 * kind + (is_rational ? 1 : 0);
}

PatchKinds::PatchKinds(const PatchSet& set, std::span<const Patch> patches) {
    for (const Patch& patch : patches) {
        const std::uint32_t only = only_degree(set, patch);
        add(bin_of(set, patch), only > 0 ? static_cast<std::uint8_t>(only) : several);
    }
}

PatchKinds PatchKinds::of_bin(std::uint32_t bin) {
    PatchKinds kinds;
    kinds.add(bin, bin / 2 < exact_classes ? static_cast<std::uint8_t>(highest_degrees[bin / 2])
                                           : several);
    return kinds;
}

PatchKinds PatchKinds::any() {
    PatchKinds kinds;
    kinds.degrees_.fill(several);
    return kinds;
}

void PatchKinds::add(std::uint32_t bin, std::uint8_t degree) {
    if (degree != empty) {
        degrees_[bin] = !has(bin) || degrees_[bin] == degree ? degree : several;
    }
}

PatchKinds PatchKinds::with(const PatchKinds& other) const {
    PatchKinds both = *this;
    for (std::uint32_t bin = 0; bin < glsl::bin_count; ++bin) {
        both.add(bin, other.degrees_[bin]);
    }
    return both;
}

Variant PatchKinds::column_variant(std::uint32_t bin, bool software) const {
    Variant variant = vertex_variant(bin);
    variant.highest_degree = highest_degrees[bin / 2];
    // Unrolling the rows too would cost a GPU registers, and saves a software driver its indexing.
    if (software && degrees_[bin] <= highest_unrolled_degree) {
        variant.exact_degree = variant.highest_degree = degrees_[bin];
    }
    return variant;
}

Variant PatchKinds::vertex_variant(std::uint32_t bin) const {
    const std::uint32_t exact = bin / 2 < exact_classes ? highest_degrees[bin / 2] : 0;
    const bool cells = bin == glsl::cell_bin;
    return {.exact_degree = exact,
            .highest_degree = std::max(exact, 1U),
            .rational = cells || bin % 2 == 1,
            .cells = cells};
}

Variant PatchKinds::vertex_variant() const {
    std::optional<Variant> all;
    for (std::uint32_t bin = 0; bin < glsl::bin_count; ++bin) {
        if (has(bin)) {
            const Variant own = vertex_variant(bin);
            const bool is_rational = own.rational || (all && all->rational);
            all = !all || all->exact_degree == own.exact_degree ? own : Variant{};
            all->rational = is_rational;
            all->cells = has(glsl::cell_bin);
        }
    }
    return all.value_or(Variant{});
}

}  // namespace patchloom::gpu
