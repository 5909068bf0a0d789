// What some loops enclose in (u,v). Their pcurves are cut into arcs that are monotone in both
// coordinates, so a line meets an arc once at most, and the answers are as precise as the pcurves.
#pragma once

#include "patch/box_tree.hpp"
#include "patch/brep.hpp"

namespace patchloom::cad::boolean {

/// The loops must outlive it. A gap between two pcurves, as along a pole, counts as a straight
/// line.
class TrimRegion {
public:
    explicit TrimRegion(std::span<const brep::Loop> loops);

    [[nodiscard]] const Extent& extent() const { return extent_; }

    /// Positive, if the loops have it on their left.
    [[nodiscard]] double area() const;

    [[nodiscard]] bool holds(const glm::dvec2& uv) const;

    /// A chord of the region, and a point on it that is clear of both ends.
    struct Chord {
        glm::dvec2 inside;
        glm::dvec2 vector;
    };

    /// Some along each axis, from all over it.
    [[nodiscard]] std::vector<Chord> chords() const;

private:
    struct Arc {
        std::array<glm::dvec2, 2> ends;
        const TrimmedCurve* pcurve = nullptr;  ///< Null if it is straight.
        std::array<double, 2> range{};
    };

    static std::vector<Arc> arcs_of(std::span<const brep::Loop> loops);
    static std::vector<Box> boxes_of(std::span<const Arc> arcs);

    /// The other coordinate, where `axis` has this level.
    static double crossing(const Arc& arc, int axis, double level);

    template <class Visit>
    void for_each_crossing(int axis, double level, const Visit& visit) const;

    std::vector<Arc> arcs_;
    BoxTree tree_;
    Extent extent_;
};

}  // namespace patchloom::cad::boolean
