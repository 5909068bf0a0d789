//     edges ──> samples ──> each face's boundary ──> the gap to its grids ──> triangles
#pragma once

#include <functional>

#include "mesh/trim/fill.hpp"
#include "patch/subdivide.hpp"

namespace patchloom::cutting {

struct CutFace {
    Boundary boundary;
    Gap gap;
    Flaws flaws;
    bool is_lost = false;
};

/// Triangulates the trimmed faces of a set, given the grids of its pieces.
class Cutter {
public:
    /// `for_patches`: every triangle is in a gap, and has room to become a curved patch.
    Cutter(const PatchSet& whole, const PatchSet& pieces, std::span<const Split> splits,
           std::span<const PatchLayout> layouts, const Allowance& allowance, bool for_patches,
           unsigned threads);

    const brep::Brep& body;
    std::vector<std::optional<FaceGrid>> grids;
    std::vector<std::vector<EdgeSample>> samples;
    std::vector<std::optional<CutFace>> faces;

    /// In parallel.
    void for_each(std::size_t count, const std::function<void(std::size_t)>& work) const;

private:
    [[nodiscard]] CutFace filled(Boundary boundary, FaceGrid& grid,
                                 const std::set<Chord>* taken) const;

    /// Unless it may untangle them, segments that clash are left among the face's flaws.
    void cut(std::uint32_t face, bool may_untangle, const std::set<Chord>* taken = nullptr);
    void cut_all(std::vector<std::uint32_t> waiting);

    /// A point of another edge that runs beside a segment, no farther off than its curve. The
    /// chords of two such edges cross however short they are, unless their points face each other.
    [[nodiscard]] std::optional<std::uint32_t> point_under_bow(
        std::uint32_t segment, std::span<const Boundary::Point> points) const;

    /// Those that clash, and if it may refine, those that are too long. Gives the faces to cut
    /// again.
    std::vector<std::uint32_t> halve_segments(std::span<const std::uint32_t> just_cut,
                                              bool may_refine);

    /// For edges that still clash, and so really cross. Gives the faces to cut again.
    std::vector<std::uint32_t> undo_halving(std::span<const std::uint32_t> just_cut);

    /// Gives the faces that it cut again.
    std::vector<std::uint32_t> part_shared_chords();

    brep::EdgeUses users_;
    std::set<std::uint32_t> crossing_edges_;  // More samples would only turn more triangles over.
    Allowance allowance_;
    double size_;
    bool for_patches_;
    unsigned threads_;
};

}  // namespace patchloom::cutting
