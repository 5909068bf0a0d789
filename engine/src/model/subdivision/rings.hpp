// A vertex's one-ring is all that decides its ring at the next level, and its corner of a patch. So
// a face is refined from its corners' rings alone, and no level needs a mesh.
//
//     end 1 ---- across 0      Spokes run anticlockwise, and sector k is the face between spokes k
//       |           |          and k + 1. Spoke k leads to that face's next corner. On a boundary
//       |  sector 0 |          the ring is open: its first and last spokes are infinitely sharp,
//     centre ---- end 0        and the last has no sector.
//
// A Point, here and in the files beside this, is a place or a Stencil.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "model/subdivision/topology.hpp"
#include "spline/stencil.hpp"

namespace patchloom::subdivision {

template <class Point>
struct SpokeOf {
    Point end{};

    /// The far corner of its sector. For a face that is no quad, it is what gives a quad the same
    /// centroid. Loop's scheme has no use for it.
    Point across{};

    float sharpness = 0;
    float near_half = 0;  ///< The sharpness that each half of it has at the next level.
    float far_half = 0;
    bool before_triangle = false;

    [[nodiscard]] bool is_infinitely_sharp() const { return sharpness >= infinitely_sharp; }
};

/// Which rule places a vertex. A dart has one sharp edge, and moves as a smooth one does.
enum class VertexRule : std::uint8_t { smooth, dart, crease, corner };

template <class Point>
struct RingOf {
    Point centre{};
    std::uint32_t first = 0;  ///< In the level's spokes.
    std::uint32_t count = 0;
    std::uint32_t child = none;  ///< In the next level.
    float sharpness = 0;
    VertexRule rule = VertexRule::smooth;
    bool is_open = false;
    bool has_odd_face = false;  ///< One that is no quad, in Catmull-Clark's scheme.
    bool touches_hole = false;
    bool is_semi_sharp = false;  ///< It, or a spoke, will be smooth at some later level.
};

/// A corner of a face.
struct Sector {
    std::uint32_t ring = 0;
    std::uint32_t spoke = 0;
};

/// A ring's spokes, counted from one sector and modulo their number.
template <class Point>
class SpokesFrom {
public:
    using Spoke = SpokeOf<Point>;

    SpokesFrom(std::span<const Spoke> spokes, std::uint32_t start)
        : spokes_(spokes), start_(static_cast<int>(start)) {}

    const Spoke& operator[](int step) const {
        const auto count = static_cast<int>(spokes_.size());
        const int at = start_ + step;
        return spokes_[at >= 0 && at < count ? at : (at % count + count) % count];
    }

private:
    std::span<const Spoke> spokes_;
    int start_;
};

/// The rings of one level of refinement.
template <class Point>
class Level {
public:
    using Spoke = SpokeOf<Point>;
    using Ring = RingOf<Point>;
    using Round = SpokesFrom<Point>;

    /// The cage's own. `sectors` gets the one at the start of each half-edge.
    Level(const Topology& topology, std::span<const Point> points, std::vector<Sector>& sectors);

    /// An empty one, by the cage's rules.
    explicit Level(const Cage& cage) : cage_(&cage) {}

    [[nodiscard]] const Cage& cage() const { return *cage_; }
    [[nodiscard]] bool is_loop() const { return cage_->scheme == SubdivisionScheme::loop; }
    [[nodiscard]] std::size_t size() const { return rings_.size(); }
    [[nodiscard]] const Ring& ring(std::uint32_t number) const { return rings_[number]; }
    [[nodiscard]] std::span<const Spoke> spokes(const Ring& ring) const {
        return std::span(spokes_).subspan(ring.first, ring.count);
    }
    [[nodiscard]] Round from(const Sector& sector) const {
        return {spokes(rings_[sector.ring]), sector.spoke};
    }

    /// Whether the surface is that of a uniform spline at that corner, or at its boundary.
    [[nodiscard]] bool is_regular(const Sector& sector) const;

    /// The same sector in the next level, to which its ring is added if need be.
    Sector refine(const Sector& sector, Level& next);

    /// Adds the ring at the middle of a face's side, from the refined sectors at its ends. Its
    /// first spoke leads to `end`, and the next ones into that face.
    std::uint32_t add_edge_ring(const Sector& start, const Sector& end);

    /// Adds the ring at the centroid of a face, from its refined corners. Spoke k leads to the
    /// middle of side k.
    std::uint32_t add_face_ring(std::span<const Sector> corners);

    /// Adds a copy of another level's ring.
    std::uint32_t add_copy(const Level& other, std::uint32_t number);

private:
    /// Of the spokes that were added last.
    std::uint32_t close_ring(Ring ring);
    [[nodiscard]] Point edge_point(const Ring& ring, const Round& round) const;
    [[nodiscard]] Point vertex_point(const Ring& ring) const;
    [[nodiscard]] Point point_by(VertexRule rule, const Ring& ring, float Spoke::*sharpness) const;

    const Cage* cage_;
    std::vector<Ring> rings_;
    std::vector<Spoke> spokes_;
};

/// The weight of each neighbour in Loop's rule for a smooth vertex.
double loop_weight(std::uint32_t valence);

}  // namespace patchloom::subdivision
