#pragma once

#include <map>

#include "model/subdivision/rings.hpp"

namespace patchloom::subdivision {

/// One polynomial over a face's own (u,v): a bicubic Bézier patch, or for Loop's scheme a quartic
/// triangle with the corners (0,0), (1,0) and (0,1).
struct Net {
    static constexpr std::array<glm::dvec2, 4> quad_corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};

    [[nodiscard]] glm::dvec2 corner(std::uint32_t k) const {
        return quad_corners[is_triangle && k == 2 ? 3 : k];
    }
    [[nodiscard]] glm::dvec3 at(const glm::dvec2& uv) const;

    /// In rows along u. A triangle's rows have 5, 4, 3, 2 and 1.
    std::array<glm::dvec3, 16> points;
    bool is_triangle = false;
};

/// Makes the nets of one level's faces. The level must outlive it.
class NetMaker {
public:
    explicit NetMaker(const Level& level) : level_(level) {}

    /// It is the limit surface if all the corners are regular. If one is not, it is exact along the
    /// two far sides and along any infinitely sharp crease, and only near to the surface elsewhere.
    Net net_of(std::span<const Sector> corners);

    /// What the net would be if no spoke of those rings were semi-sharp.
    Net smooth_net_of(std::span<const Sector> corners);

    /// The ring must not be semi-sharp.
    glm::dvec3 limit_point(std::uint32_t ring) { return limit_of(ring).position; }

private:
    /// The tangents are those of spoke 0 and a quarter turn on, as far as the next control point.
    struct Limit {
        glm::dvec3 position{0};
        glm::dvec3 cosine{0};
        glm::dvec3 sine{0};
    };

    const Limit& limit_of(std::uint32_t ring);
    [[nodiscard]] Limit smooth_limit(const Level& level, const Ring& ring) const;
    std::array<glm::dvec3, 4> quad_corner(const Sector& sector, bool is_regular);
    std::array<glm::dvec3, 4> triangle_corner(const Sector& sector);
    glm::dvec3 along_tangent(const Sector& sector, std::uint32_t step);

    const Level& level_;
    std::map<std::uint32_t, Limit> limits_;  // So that a ring of high valence is summed only once.
};

}  // namespace patchloom::subdivision
