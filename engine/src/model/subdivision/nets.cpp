// Each corner of a Bézier net depends on that corner's ring alone. At an extraordinary vertex the
// corner takes the true limit point and tangent plane (Halstead, Kass and DeRose 1993), much as in
// Loop and Schaefer, "Approximating Catmull-Clark subdivision surfaces with bicubic patches", 2008.
#include "model/subdivision/nets.hpp"

#include <cmath>
#include <numbers>

#include <glm/common.hpp>

namespace patchloom::subdivision {
namespace {

/// No closed form is known here for a dart's limit. It closes in by at least a third at each level,
/// and the smooth mask is then applied to what is left.
constexpr int dart_levels = 30;

/// For each corner: itself, the next points toward the next corner and the last, and the inner one.
constexpr std::array<std::array<int, 4>, 4> quad_places{
    {{0, 1, 4, 5}, {3, 7, 2, 6}, {15, 14, 11, 10}, {12, 8, 13, 9}}};
constexpr std::array<std::array<int, 4>, 3> triangle_places{
    {{0, 1, 5, 6}, {4, 8, 3, 7}, {14, 12, 13, 10}}};
constexpr std::array<int, 3> triangle_middles{2, 11, 9};

/// The end of the spoke that many steps round from a triangle's corner. Beyond a sharp spoke it is
/// a phantom point, with which the regular formulas give the rules of a boundary.
template <class Point>
Point neighbour(const RingOf<Point>& ring, const SpokesFrom<Point>& round, int step) {
    const int way = step > 0 ? 1 : -1;
    Point before = round[step > 0 ? 0 : 1].end;
    Point here = round[step > 0 ? 1 : 0].end;
    bool is_beyond = false;
    for (int at = step > 0 ? 1 : 0; at != step; at += way) {
        // A crease has one phantom beyond each of its two spokes.
        if (is_beyond && ring.rule == VertexRule::crease) {
            return neighbour(ring, round, step - 6 * way);
        }
        is_beyond = is_beyond || round[at].is_infinitely_sharp();
        before = std::exchange(here, is_beyond ? ring.centre + here - before : round[at + way].end);
    }
    return here;
}

}  // namespace

template <class Point>
Point Net<Point>::at(const glm::dvec2& uv) const {
    const glm::dvec2 rest = 1.0 - uv;
    Point sum = 0.0 * points[0];
    if (!is_triangle) {
        const std::array<glm::dvec2, 4> basis{rest * rest * rest, 3.0 * rest * rest * uv,
                                              3.0 * rest * uv * uv, uv * uv * uv};
        for (std::size_t j = 0; j < 4; ++j) {
            const Point* const row = &points[4 * j];
            sum += basis[j].y * (basis[0].x * row[0] + basis[1].x * row[1] + basis[2].x * row[2] +
                                 basis[3].x * row[3]);
        }
        return sum;
    }
    constexpr std::array<double, 15> multinomials{1, 4, 6, 4, 1, 4, 12, 12, 4, 6, 12, 6, 4, 4, 1};
    std::array<glm::dvec3, 5> powers{glm::dvec3(1)};
    for (std::size_t k = 1; k < powers.size(); ++k) {
        powers[k] = powers[k - 1] * glm::dvec3(uv, rest.x - uv.y);
    }
    for (std::size_t j = 0, place = 0; j <= 4; ++j) {
        for (std::size_t i = 0; i + j <= 4; ++i, ++place) {
            sum += multinomials[place] * powers[i].x * powers[j].y * powers[4 - i - j].z *
                   points[place];
        }
    }
    return sum;
}

// The tangents are scaled to be exact at a regular vertex.
template <class Point>
auto NetMaker<Point>::smooth_limit(const Level<Point>& level, const RingOf<Point>& ring) const
    -> Limit {
    const double n = ring.count;
    const double angle = 2 * std::numbers::pi / n;
    const double c = std::cos(angle);
    const double edge_weight = 1 + c + std::cos(angle / 2) * std::sqrt(2 * (9 + c));
    const double scale = level_.is_loop() ? (0.375 + 0.25 * c) / n
                         : ring.count > 2
                             ? 6 * (1 + c) / (edge_weight + 2 * (1 + c)) / (n * (n + 5))
                             : 1.0 / 14;
    const double share =
        level_.is_loop() ? 1 / (n + 0.375 / loop_weight(ring.count)) : 1 / (n * (n + 5));
    Limit limit{ring.centre};
    const std::span<const SpokeOf<Point>> spokes = level.spokes(ring);
    for (std::uint32_t k = 0; k < ring.count; ++k) {
        const Point arm = spokes[k].end - ring.centre;
        const Point diagonal = spokes[k].across - ring.centre;
        const Point before = spokes[(k + ring.count - 1) % ring.count].across - ring.centre;
        const Point pull =
            level_.is_loop() || ring.count == 2 ? arm : edge_weight * arm + diagonal + before;
        limit.position += share * (level_.is_loop() ? arm : 4.0 * arm + diagonal);
        limit.cosine += scale * std::cos(k * angle) * pull;
        limit.sine += scale * std::sin(k * angle) * pull;
    }
    return limit;
}

template <class Point>
auto NetMaker<Point>::limit_of(std::uint32_t ring) -> const Limit& {
    const auto [found, is_new] = limits_.try_emplace(ring);
    Limit& limit = found->second;
    const RingOf<Point>& own = level_.ring(ring);
    if (is_new && own.rule == VertexRule::smooth) {
        limit = smooth_limit(level_, own);
    } else if (is_new && own.rule == VertexRule::dart) {
        const Recurrence run(builder_of(own.centre));
        Level<Point> now(level_.cage());
        now.add_copy(level_, ring);
        for (int count = 0; count < dart_levels; ++count) {
            Level<Point> next(level_.cage());
            now.refine({}, next);
            now = std::move(next);
        }
        limit = smooth_limit(now, now.ring(0));
    } else if (is_new) {
        limit.position = own.centre;
        for (const SpokeOf<Point>& spoke : level_.spokes(own)) {
            limit.position += (spoke.end - own.centre) *
                              (own.rule == VertexRule::crease && spoke.sharpness > 0 ? 1.0 / 6 : 0);
        }
    }
    keep(limit.position);
    keep(limit.cosine);
    keep(limit.sine);
    return limit;
}

template <class Point>
Point NetMaker<Point>::along_tangent(const Sector& sector, std::uint32_t step) {
    const Limit& limit = limit_of(sector.ring);
    const double angle =
        2 * std::numbers::pi * (sector.spoke + step) / level_.ring(sector.ring).count;
    return limit.position + std::cos(angle) * limit.cosine + std::sin(angle) * limit.sine;
}

template <class Point>
std::array<Point, 4> NetMaker<Point>::quad_corner(const Sector& sector, bool is_regular) {
    const RingOf<Point>& ring = level_.ring(sector.ring);
    const SpokesFrom<Point> round = level_.from(sector);
    const auto inner = [&](int step, double valence = 4) {
        return (valence * ring.centre + 2.0 * (round[step].end + round[step + 1].end) +
                round[step].across) *
               (1 / (valence + 5));
    };
    if (!is_regular && ring.rule == VertexRule::smooth) {
        return {limit_point(sector.ring), along_tangent(sector, 0), along_tangent(sector, 1),
                inner(0, ring.count)};
    }
    const Point own = inner(0);
    const auto along = [&](int step, int beside) {
        return round[step].is_infinitely_sharp() ? (2.0 * ring.centre + round[step].end) / 3.0
                                                 : (own + inner(beside)) / 2.0;
    };
    if (is_regular && !round[0].is_infinitely_sharp() && !round[1].is_infinitely_sharp()) {
        const Point onward = along(0, -1);
        return {(onward + (inner(1) + inner(2)) / 2.0) / 2.0, onward, along(1, 1), own};
    }
    return {limit_point(sector.ring), along(0, -1), along(1, 1), own};
}

template <class Point>
std::array<Point, 4> NetMaker<Point>::triangle_corner(const Sector& sector) {
    const RingOf<Point>& ring = level_.ring(sector.ring);
    const SpokesFrom<Point> round = level_.from(sector);
    std::array<Point, 6> e{};  // From spoke -2.
    const bool is_regular = level_.is_regular(sector);
    for (int step = is_regular ? -2 : -1; step <= (is_regular ? 3 : 2); ++step) {
        e[step + 2] = neighbour(ring, round, step);
    }
    const Point inner = (10.0 * ring.centre + 6.0 * (e[2] + e[3]) + e[1] + e[4]) / 24.0;
    if (is_regular) {
        const auto along = [&](std::size_t k) {
            return (12.0 * ring.centre + 4.0 * e[k] + 3.0 * (e[k - 1] + e[k + 1]) + e[k - 2] +
                    e[k + 2]) /
                   24.0;
        };
        return {(6.0 * ring.centre + e[0] + e[1] + e[2] + e[3] + e[4] + e[5]) / 12.0, along(2),
                along(3), inner};
    }
    const Point limit = limit_point(sector.ring);
    if (ring.rule == VertexRule::smooth) {
        return {limit, along_tangent(sector, 0), along_tangent(sector, 1), inner};
    }
    return {limit, (limit + 2.0 * ring.centre + e[2]) / 4.0,
            (limit + 2.0 * ring.centre + e[3]) / 4.0, inner};
}

template <class Point>
Net<Point> NetMaker<Point>::net_of(std::span<const Sector> corners) {
    Net<Point> net;
    net.is_triangle = level_.is_loop();
    for (std::size_t k = 0; k < corners.size(); ++k) {
        const auto block = net.is_triangle ? triangle_corner(corners[k])
                                           : quad_corner(corners[k], level_.is_regular(corners[k]));
        for (std::size_t i = 0; i < block.size(); ++i) {
            net.points[net.is_triangle ? triangle_places[k][i] : quad_places[k][i]] = block[i];
        }
        if (net.is_triangle) {
            const RingOf<Point>& ring = level_.ring(corners[k].ring);
            const SpokesFrom<Point> round = level_.from(corners[k]);
            net.points[triangle_middles[k]] =
                (2.0 * (ring.centre + round[0].end) + round[1].end + neighbour(ring, round, -1)) /
                6.0;
        }
    }
    return net;
}

template <class Point>
Net<Point> NetMaker<Point>::smooth_net_of(std::span<const Sector> corners) {
    Net<Point> net;
    for (std::size_t k = 0; k < corners.size(); ++k) {
        const auto block = quad_corner(corners[k], true);
        for (std::size_t i = 0; i < block.size(); ++i) {
            net.points[quad_places[k][i]] = block[i];
        }
    }
    return net;
}

template struct Net<glm::dvec3>;
template struct Net<NetWeights>;
template class NetMaker<glm::dvec3>;
template class NetMaker<Stencil>;

}  // namespace patchloom::subdivision
