//     edges ──> samples ──> each face's boundary ──> the gap to its grids ──> triangles
#pragma once

#include <functional>

#include "mesh/trim/fill.hpp"
#include "patch/subdivide.hpp"

namespace patchloom::cutting {

struct CutFace {
    Boundary boundary;
    Gap gap;
};

/// Triangulates the trimmed faces of a set, given the grids of its pieces.
class Cutter {
public:
    /// `for_patches`: every triangle is in a gap, and has room to become a curved patch.
    Cutter(const PatchSet& whole, const PatchSet& pieces, std::span<const Split> splits,
           std::span<const PatchLayout> layouts, const Allowance& allowance, bool for_patches,
           unsigned threads);

    const Trims& trims;
    std::vector<std::optional<FaceGrid>> grids;
    std::vector<std::vector<EdgeSample>> samples;
    std::vector<std::optional<CutFace>> faces;

    /// In parallel.
    void for_each(std::size_t count, const std::function<void(std::size_t)>& work) const;

private:
    /// The segments that clash, unless it may untangle them.
    std::vector<std::uint32_t> cut(std::uint32_t face, bool may_untangle,
                                   const std::set<Chord>* taken = nullptr);
    void cut_all();
    void part_shared_chords();

    std::vector<std::vector<UseOfEdge>> users_;
    Allowance allowance_;
    bool for_patches_;
    unsigned threads_;
};

}  // namespace patchloom::cutting
