#pragma once

#include <map>

#include <glm/mat4x4.hpp>

#include "model/subdivision/rings.hpp"

namespace patchloom::subdivision {

inline constexpr std::array<glm::dvec2, 4> quad_corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};

/// One polynomial over a face's own (u,v): a bicubic Bézier patch, or for Loop's scheme a quartic
/// triangle with the corners (0,0), (1,0) and (0,1).
template <class Point>
struct Net {
    [[nodiscard]] glm::dvec2 corner(std::uint32_t k) const {
        return quad_corners[is_triangle && k == 2 ? 3 : k];
    }
    [[nodiscard]] Point at(const glm::dvec2& uv) const;

    /// In rows along u. A triangle's rows have 5, 4, 3, 2 and 1.
    std::array<Point, 16> points{};
    bool is_triangle = false;
};

/// A sum of a net's 16 points, as the weight of each: a stencil that needs no heap.
using NetWeights = glm::dmat4;

/// Makes the nets of one level's faces. The level must outlive it.
template <class Point>
class NetMaker {
public:
    explicit NetMaker(const Level<Point>& level) : level_(level) {}

    /// It is the limit surface if all the corners are regular. If one is not, it is exact along the
    /// two far sides and along any infinitely sharp crease, and only near to the surface elsewhere.
    Net<Point> net_of(std::span<const Sector> corners);

    /// What the net would be if no spoke of those rings were semi-sharp.
    Net<Point> smooth_net_of(std::span<const Sector> corners);

    /// The ring must not be semi-sharp.
    Point limit_point(std::uint32_t ring) { return limit_of(ring).position; }

private:
    /// The tangents are those of spoke 0 and a quarter turn on, as far as the next control point.
    struct Limit {
        Point position{};
        Point cosine{};
        Point sine{};
    };

    const Limit& limit_of(std::uint32_t ring);
    [[nodiscard]] Limit smooth_limit(const Level<Point>& level, const RingOf<Point>& ring) const;
    std::array<Point, 4> quad_corner(const Sector& sector, bool is_regular);
    std::array<Point, 4> triangle_corner(const Sector& sector);
    Point along_tangent(const Sector& sector, std::uint32_t step);

    const Level<Point>& level_;
    std::map<std::uint32_t, Limit> limits_;  // So that a ring of high valence is summed only once.
};

}  // namespace patchloom::subdivision
