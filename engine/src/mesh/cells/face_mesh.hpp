#pragma once

#include "mesh/cells/outline.hpp"

namespace patchloom::cells {

/// How a triangle becomes a cell.
struct Arrangement {
    std::uint32_t base = 0;  ///< The side that becomes side 0, across from the apex.
    bool is_fan = false;
    std::uint32_t lenses = 0;  ///< Bit k: side k is cut off at its chord, as a cell of its own.
    bool folds = false;
};

/// A new sample that a face wants on an edge.
struct EdgeSplit {
    std::uint32_t edge;
    std::uint32_t piece;
    double t;
};

/// The constrained Delaunay triangulation of a face's outline and its knot lines, mended so that
/// each triangle can take the curves for its sides.
class FaceMesh {
public:
    /// `ruled_axis` is the one along which the surface is straight, if it is curved along the
    /// other.
    FaceMesh(Outline drawn, std::optional<int> ruled_axis);

    /// Segments that cross. With any, there are no triangles.
    [[nodiscard]] std::span<const std::uint32_t> clashing() const { return clashing_; }

    /// In place of its own, for a face whose segments clash.
    void span_roughly();

    /// Flips sides and adds points. What that cannot mend it asks to have halved, if `splits` is
    /// given, and otherwise makes the best of.
    void mend(std::vector<EdgeSplit>* splits);

    /// Asks to halve the curves whose chords cross others, or cut off a whole loop.
    void ask_to_clear_chords(std::vector<EdgeSplit>& splits) const;

    /// Asks for a sample straight across a curved face from each vertex, so that its cells follow
    /// the surface's own lines. Edges that slant across those get one only on a ruled face.
    void ask_for_rulings(bool may_slant, std::vector<EdgeSplit>& splits) const;

    [[nodiscard]] std::uint32_t triangle_count() const {
        return static_cast<std::uint32_t>(halves_.size() / 3);
    }

    /// Side k of a triangle is 3 × the triangle + k.
    [[nodiscard]] const HalfEdge& half(std::uint32_t number) const { return halves_[number]; }
    [[nodiscard]] static std::uint32_t next(std::uint32_t half, std::uint32_t turns = 1) {
        return half - half % 3 + (half + turns) % 3;
    }

    /// The least bad, if it would fold whichever side is its base.
    [[nodiscard]] Arrangement arrangement_of(std::uint32_t triangle) const;

    /// Of a triangle with that side as its base.
    [[nodiscard]] Sides sides_from(std::uint32_t base) const;

    /// Whether the side has a triangle beyond it in the same patch.
    [[nodiscard]] bool is_free(std::uint32_t half) const;

    [[nodiscard]] bool is_curved(const HalfEdge& side) const {
        return side.segment != none && outline.arcs[side.segment].is_curved;
    }

    /// Its length, in a measure by which longer sides need more segments.
    [[nodiscard]] double length_of(std::uint32_t half) const;

    Outline outline;

private:
    using Triangle = std::array<HalfEdge, 3>;

    void add_points_on_knot_lines();
    void connect(std::span<const glm::uvec3> triangles);
    void set(std::uint32_t triangle, const Triangle& sides);
    void flip(std::uint32_t half);
    void insert(std::uint32_t triangle, const glm::dvec2& point);

    [[nodiscard]] std::optional<Arrangement> as_fan(const Triangle& sides) const;
    [[nodiscard]] std::optional<Arrangement> as_coons(const Triangle& sides) const;
    [[nodiscard]] std::array<std::uint32_t, 3> bases_in_order(const Triangle& sides) const;
    [[nodiscard]] bool is_sound(const Triangle& sides) const;
    [[nodiscard]] Triangle triangle_at(std::uint32_t first) const;
    [[nodiscard]] double length_between(std::uint32_t from, std::uint32_t to) const;

    bool mend_by_flipping(std::uint32_t triangle);
    bool mend_by_inserting(std::uint32_t triangle, bool must);
    bool ask_for_halving(std::uint32_t triangle, std::vector<EdgeSplit>& splits) const;

    std::optional<int> ruled_axis_;
    std::vector<glm::uvec2> segments_;
    std::vector<std::uint32_t> clashing_;
    std::vector<HalfEdge> halves_;
};

}  // namespace patchloom::cells
