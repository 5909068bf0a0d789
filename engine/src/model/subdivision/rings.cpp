// The rules of Catmull and Clark (1978) and of Loop (1987), with the semi-sharp creases of DeRose,
// Kass and Truong (1998), as OpenSubdiv's documentation specifies them.
#include "model/subdivision/rings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace patchloom::subdivision {
namespace {

/// RenderMan's weight for a triangle's centroid in an edge point, where a quad's has a quarter.
constexpr double smooth_triangle_weight = 0.47;

bool is_semi(float sharpness) {
    return sharpness > 0 && sharpness < infinitely_sharp;
}

float decayed(float sharpness) {
    return is_semi(sharpness) ? std::max(sharpness - 1, 0.0F) : sharpness;
}

/// For the half of an edge at a vertex whose semi-sharp edges have that count and sum.
float decayed(const Cage& cage, float sharpness, int count, float sum) {
    const bool blends =
        cage.crease_method == CreaseMethod::chaikin && is_semi(sharpness) && count > 1;
    return decayed(blends ? 0.75F * sharpness +
                                0.25F * (sum - sharpness) / static_cast<float>(count - 1)
                          : sharpness);
}

/// For the half of an edge at its middle vertex, whose other half has the other sharpness.
float decayed_at_middle(const Cage& cage, float sharpness, float other) {
    return decayed(cage, sharpness, is_semi(other) ? 2 : 1, sharpness + other);
}

template <class Spoke>
VertexRule rule_for(float own, std::span<const Spoke> spokes, float Spoke::*sharpness) {
    const auto sharp =
        std::ranges::count_if(spokes, [&](const Spoke& spoke) { return spoke.*sharpness > 0; });
    return own > 0 || sharp > 2 ? VertexRule::corner : static_cast<VertexRule>(sharp);
}

template <class Point>
Point centroid_after(const RingOf<Point>& ring, const SpokesFrom<Point>& round, int step) {
    return (ring.centre + round[step].end + round[step + 1].end + round[step].across) / 4.0;
}

template <class Point>
SpokeOf<Point> spoke_along(const Topology& topology, std::uint32_t half,
                           std::span<const Point> points, const std::vector<Point>& centroids) {
    const auto point = [&](std::uint32_t own) { return points[topology.start_of(own)]; };
    const std::uint32_t next = topology.next(half);
    const std::uint32_t face = topology.halves[half].face;
    const std::uint32_t size = topology.face_size(face);
    return {.end = point(next),
            .across = size == 4 ? point(topology.next(next))
                                : 4.0 * centroids[face] - point(half) - point(next) -
                                      point(topology.previous(half)),
            .sharpness = topology.halves[half].sharpness,
            .before_triangle = size == 3};
}

}  // namespace

double loop_weight(std::uint32_t valence) {
    const double root = 0.375 + 0.25 * std::cos(2 * std::numbers::pi / valence);
    return valence == 6 ? 0.0625 : (0.625 - root * root) / valence;
}

template <class Point>
Level<Point>::Level(const Topology& topology, std::span<const Point> points,
                    std::vector<Sector>& sectors)
    : cage_(&topology.cage) {
    std::vector<Point> centroids(topology.is_hole.size());
    for (std::uint32_t half = 0; half < topology.halves.size(); ++half) {
        const std::uint32_t face = topology.halves[half].face;
        centroids[face] +=
            points[topology.start_of(half)] / static_cast<double>(topology.face_size(face));
    }
    std::ranges::for_each(centroids, keep<Point>);
    sectors.resize(topology.halves.size());
    rings_.reserve(topology.fans.size());
    spokes_.reserve(topology.halves.size() +
                    std::ranges::count(topology.halves, none, &HalfEdge::twin));
    for (const Fan& fan : topology.fans) {
        Ring ring{.centre = points[topology.start_of(fan.first)], .sharpness = fan.sharpness};
        for (std::uint32_t half = fan.first; ring.count == 0 || (half != fan.first && half != none);
             half = topology.turned(half)) {
            sectors[half] = {static_cast<std::uint32_t>(rings_.size()), ring.count++};
            spokes_.push_back(spoke_along(topology, half, points, centroids));
            ring.has_odd_face |= !is_loop() && topology.face_size(topology.halves[half].face) != 4;
            ring.touches_hole |= topology.is_hole[topology.halves[half].face];
            if (topology.turned(half) == none) {
                spokes_.push_back({.end = points[topology.start_of(topology.previous(half))],
                                   .sharpness = infinitely_sharp});
                ring.is_open = true;
                ++ring.count;
            }
        }
        close_ring(ring);
    }
    const auto spoke_at = [&](const Sector& sector, std::uint32_t step) -> Spoke& {
        return spokes_[rings_[sector.ring].first +
                       (sector.spoke + step) % rings_[sector.ring].count];
    };
    for (std::uint32_t half = 0; half < topology.halves.size(); ++half) {
        if (topology.halves[half].sharpness > 0) {
            Spoke& out = spoke_at(sectors[half], 0);
            Spoke& back = spoke_at(sectors[topology.next(half)], 1);
            out.far_half = back.near_half;
            back.far_half = out.near_half;
        }
    }
}

template <class Point>
std::uint32_t Level<Point>::close_ring(Ring ring) {
    ring.first = static_cast<std::uint32_t>(spokes_.size()) - ring.count;
    const std::span<Spoke> own = std::span(spokes_).last(ring.count);
    int count = 0;
    float sum = 0;
    for (const Spoke& spoke : own) {
        count += is_semi(spoke.sharpness) ? 1 : 0;
        sum += is_semi(spoke.sharpness) ? spoke.sharpness : 0;
    }
    for (Spoke& spoke : own) {
        spoke.near_half = decayed(*cage_, spoke.sharpness, count, sum);
        keep(spoke.end);
        keep(spoke.across);
    }
    keep(ring.centre);
    ring.rule = rule_for<Spoke>(ring.sharpness, own, &Spoke::sharpness);
    ring.is_semi_sharp = count > 0 || is_semi(ring.sharpness);
    rings_.push_back(ring);
    return static_cast<std::uint32_t>(rings_.size() - 1);
}

template <class Point>
bool Level<Point>::is_regular(const Sector& sector) const {
    const Ring& ring = rings_[sector.ring];
    const int valence = is_loop() ? 6 : 4;
    if (ring.has_odd_face || ring.is_semi_sharp || ring.rule == VertexRule::dart) {
        return false;
    }
    if (ring.rule == VertexRule::smooth) {
        return static_cast<int>(ring.count) == valence;
    }
    // The sectors from one sharp spoke to the next are a surface of their own.
    const int wanted = ring.rule == VertexRule::crease ? valence / 2 : 1;
    const Round round = from(sector);
    int low = 0;
    int high = 1;
    while (high - low <= wanted && !round[low].is_infinitely_sharp()) {
        --low;
    }
    while (high - low <= wanted && !round[high].is_infinitely_sharp()) {
        ++high;
    }
    return high - low == wanted;
}

template <class Point>
Point Level<Point>::edge_point(const Ring& ring, const Round& round) const {
    const Spoke& spoke = round[0];
    Point middle = (ring.centre + spoke.end) / 2.0;
    if (spoke.near_half > 0 && spoke.far_half > 0) {
        return middle;
    }
    const auto weight_of = [&](const Spoke& own) {
        return cage_->smooth_triangles && own.before_triangle ? smooth_triangle_weight : 0.25;
    };
    const Point smooth =
        is_loop() ? blend(middle, (round[1].end + round[-1].end) / 2.0, 0.25)
                  : blend(middle,
                          (centroid_after(ring, round, 0) + centroid_after(ring, round, -1)) / 2.0,
                          weight_of(spoke) + weight_of(round[-1]));
    // Chaikin's method may leave a weight over 1 here, and OpenSubdiv does not clamp it.
    return blend(smooth, middle, double{spoke.sharpness});
}

template <class Point>
Point Level<Point>::point_by(VertexRule rule, const Ring& ring, float Spoke::*sharpness) const {
    Point pull{};
    const double valence = ring.count;
    for (const Spoke& spoke :
         rule == VertexRule::corner ? std::span<const Spoke>() : spokes(ring)) {
        const Point arm = spoke.end - ring.centre;
        pull += rule == VertexRule::crease ? arm * (spoke.*sharpness > 0 ? 0.125 : 0)
                : is_loop()
                    ? arm
                    : (1.5 * arm + 0.25 * (spoke.across - ring.centre)) / (valence * valence);
    }
    return ring.centre +
           (is_loop() && rule < VertexRule::crease ? loop_weight(ring.count) : 1.0) * pull;
}

// Where the rule is about to change, the two are blended by the sharpness that runs out.
template <class Point>
Point Level<Point>::vertex_point(const Ring& ring) const {
    Point now = point_by(ring.rule, ring, &Spoke::sharpness);
    const VertexRule later = rule_for(decayed(ring.sharpness), spokes(ring), &Spoke::near_half);
    if (later == ring.rule || ring.rule < VertexRule::crease) {
        return now;
    }
    double count = 0;
    double sum = 0;
    const auto add = [&](float before, float after) {
        count += before > 0 && after == 0 ? 1 : 0;
        sum += after == 0 ? before : 0;
    };
    add(ring.sharpness, decayed(ring.sharpness));
    for (const Spoke& spoke : spokes(ring)) {
        add(spoke.sharpness, spoke.near_half);
    }
    return blend(point_by(later, ring, &Spoke::near_half), now, std::min(sum / count, 1.0));
}

template <class Point>
Sector Level<Point>::refine(const Sector& sector, Level& next) {
    Ring& ring = rings_[sector.ring];
    if (ring.child == none) {
        for (std::uint32_t k = 0; k < ring.count; ++k) {
            const Round round = from({sector.ring, k});
            next.spokes_.push_back(
                {.end = edge_point(ring, round),
                 .across = centroid_after(ring, round, 0),
                 .sharpness = round[0].near_half,
                 .far_half = decayed_at_middle(*cage_, round[0].near_half, round[0].far_half)});
        }
        ring.child = next.close_ring({.centre = vertex_point(ring),
                                      .count = ring.count,
                                      .sharpness = decayed(ring.sharpness),
                                      .is_open = ring.is_open,
                                      .touches_hole = ring.touches_hole});
    }
    return {ring.child, sector.spoke};
}

template <class Point>
std::uint32_t Level<Point>::add_edge_ring(const Sector& start, const Sector& end) {
    const Round a = from(start);
    const Round b = from(end);
    const bool is_open = rings_[start.ring].is_open && start.spoke == 0;
    const Spoke forward{rings_[end.ring].centre, b[0].end, b[1].sharpness, 0, b[1].near_half};
    const Spoke backward{rings_[start.ring].centre, a[-1].end, a[0].sharpness, 0, a[0].near_half};
    const std::array<Spoke, 6> made =
        is_loop()
            ? std::array<Spoke,
                         6>{{forward, {b[0].end}, {a[1].end}, backward, {a[-1].end}, {b[2].end}}}
            : std::array<Spoke, 6>{
                  {forward, {a[0].across, a[1].end}, backward, {a[-1].across, b[2].end}}};
    const std::uint32_t valence = is_loop() ? 6 : 4;
    const Ring ring{
        .centre = a[0].end, .count = is_open ? valence / 2 + 1 : valence, .is_open = is_open};
    spokes_.insert(spokes_.end(), made.begin(), made.begin() + ring.count);
    return close_ring(ring);
}

template <class Point>
std::uint32_t Level<Point>::add_face_ring(std::span<const Sector> corners) {
    for (std::size_t k = 0; k < corners.size(); ++k) {
        const Spoke spoke{from(corners[k])[0].end,
                          rings_[corners[(k + 1) % corners.size()].ring].centre};
        spokes_.push_back(spoke);
    }
    return close_ring({.centre = from(corners[0])[0].across,
                       .count = static_cast<std::uint32_t>(corners.size())});
}

template <class Point>
std::uint32_t Level<Point>::add_copy(const Level& other, std::uint32_t number) {
    Ring ring = other.rings_[number];
    ring.child = none;
    std::ranges::copy(other.spokes(ring), std::back_inserter(spokes_));
    return close_ring(ring);
}

template class Level<glm::dvec3>;
template class Level<Stencil>;

}  // namespace patchloom::subdivision
