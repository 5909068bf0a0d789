#include "mesh/cells/face_mesh.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "mesh/trim/creases.hpp"
#include "patch/box_tree.hpp"
#include "patch/triangulate.hpp"
#include "spline/bisect.hpp"

namespace patchloom::cells {
namespace {

/// Cosines. At a corner wider than 165° the triangles are slivers at every rate, and halving the
/// sides of one under 8° only makes another like it.
constexpr double flat_corner = -0.966;
constexpr double cusp = 0.99;

/// As a sine: halving a side that is straighter than this gains nothing.
constexpr double least_turn = 0.005;

/// Of the height of its triangle.
constexpr double far_bulge = 0.08;

/// Of a patch: a ruling that is nearer than this to a vertex takes that one.
constexpr double ruling_reach = 0.03;

/// A segment that slants less than this runs along a line of the surface.
constexpr double most_slant = 0.01;

Sides with_base(const std::array<HalfEdge, 3>& t, std::uint32_t base) {
    const HalfEdge& last = t[(base + 2) % 3];
    return {t[base], t[(base + 1) % 3], {.from = last.from}, last};
}

}  // namespace

FaceMesh::FaceMesh(Outline drawn, std::optional<int> ruled_axis)
    : outline(std::move(drawn)), ruled_axis_(ruled_axis) {
    const cutting::Boundary& boundary = outline.boundary;
    std::vector<glm::dvec2>& points = outline.points;
    for (std::uint32_t i = 0; i < points.size(); ++i) {
        segments_.emplace_back(i, boundary.points[i].next);
    }
    // One point serves for both. The other goes outside the chart, where no triangle can use it.
    for (const glm::uvec2& pinch :
         boundary.is_untangled ? std::vector<glm::uvec2>() : boundary.pinches()) {
        segments_[pinch.y].x = segments_[boundary.points[pinch.y].previous].y =
            segments_[pinch.x].x;
        points[pinch.y] = -glm::dvec2(1, 1.0 + pinch.y / static_cast<double>(points.size()));
    }
    add_points_on_knot_lines();
    // Every whole number inside the chart is a crease, so mirroring it changes none.
    const std::vector<glm::uvec2> knot_lines =
        cutting::segments_along_creases(points, outline.grid);
    std::vector<glm::dvec2> places(points.size());
    std::ranges::transform(points, places.begin(),
                           [&](const glm::dvec2& point) { return point * outline.grid.aspect; });
    Triangulation made = triangulate(places, segments_, {}, knot_lines);
    clashing_ = std::move(made.clashing);
    connect(made.triangles);
}

// Where the lines cross; and on a narrow face, straight across from each vertex of its long sides,
// so that its cells are rectangles. A cylinder needs no such points along its axis.
void FaceMesh::add_points_on_knot_lines() {
    constexpr int narrow = 4;
    const glm::ivec2 size(outline.grid.chart_size());
    if (size == glm::ivec2(1)) {
        return;
    }
    std::vector<glm::dvec2>& points = outline.points;
    std::array<std::set<std::pair<double, double>>, 2> taken;  // The line, and the place along it.
    std::array<std::set<double>, 2> rulings;
    std::array<std::set<double>, 2> followed;  // By a trim.
    for (const glm::uvec2& ends : segments_) {
        const glm::dvec2 step = glm::abs(points[ends.y] - points[ends.x]);
        for (int axis = 0; axis < 2; ++axis) {
            const double line = points[ends.x][1 - axis];
            if (line == std::floor(line)) {
                taken[axis].emplace(line, points[ends.x][axis]);
                followed[axis].insert(step[1 - axis] == 0 ? line : 0);
            }
            if (axis != ruled_axis_ && size[1 - axis] <= narrow &&
                step[1 - axis] < most_slant * step[axis]) {
                rulings[axis].insert(points[ends.x][axis]);
            }
        }
    }
    for (int y = 1; y < size.y; ++y) {
        for (int x = 1; x < size.x; ++x) {
            if (!taken[0].contains({y, x})) {
                points.emplace_back(x, y);
            }
        }
    }
    for (int axis = 0; axis < 2; ++axis) {
        for (int line = 1; line < size[1 - axis] && !rulings[axis].empty(); ++line) {
            for (const double place : rulings[axis]) {
                const auto next = taken[axis].lower_bound({line, place - ruling_reach});
                if (std::abs(place - std::round(place)) > ruling_reach &&
                    !followed[axis].contains(line) &&
                    (next == taken[axis].end() ||
                     *next > std::pair<double, double>(line, place + ruling_reach))) {
                    taken[axis].emplace(line, place);
                    points.push_back(axis == 0 ? glm::dvec2(place, line) : glm::dvec2(line, place));
                }
            }
        }
    }
}

void FaceMesh::span_roughly() {
    std::vector<glm::uvec3> triangles = outline.boundary.spanning_triangles();
    for (std::uint32_t i = 0; i < segments_.size(); ++i) {
        segments_[i] = {i, outline.boundary.points[i].next};
        outline.points[i] = outline.mirrored(outline.boundary.points[i].chart);
    }
    for (glm::uvec3& t : triangles) {
        t = outline.grid.surface.is_turned() ? glm::uvec3(t.x, t.z, t.y) : t;
    }
    clashing_.clear();
    connect(triangles);
}

void FaceMesh::connect(std::span<const glm::uvec3> triangles) {
    struct Listed {
        std::uint64_t ends;
        std::uint32_t number;  // A half-edge, or after all those a segment.
    };
    const auto key = [](std::uint32_t a, std::uint32_t b) {
        return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
    };
    const auto count = static_cast<std::uint32_t>(3 * triangles.size());
    halves_.assign(count, {});
    std::vector<Listed> listed;
    listed.reserve(count + segments_.size());
    for (std::uint32_t i = 0; i < count; ++i) {
        const glm::uvec3& t = triangles[i / 3];
        halves_[i].from = t[static_cast<int>(i % 3)];
        listed.push_back({key(halves_[i].from, t[static_cast<int>((i + 1) % 3)]), i});
    }
    for (std::uint32_t i = 0; i < segments_.size(); ++i) {
        listed.push_back({key(segments_[i].x, segments_[i].y), count + i});
    }
    std::ranges::sort(listed, {},
                      [](const Listed& one) { return std::pair(one.ends, one.number); });
    for (std::size_t i = 1; i < listed.size(); ++i) {
        const std::uint32_t first = listed[i - 1].number;
        const std::uint32_t second = listed[i].number;
        if (listed[i - 1].ends != listed[i].ends || first >= count) {
            continue;
        }
        if (second < count) {
            halves_[first].twin = second;
            halves_[second].twin = first;
        } else {
            halves_[first].segment = second - count;
            halves_[first].is_backward = segments_[second - count].x != halves_[first].from;
        }
    }
}

FaceMesh::Triangle FaceMesh::triangle_at(std::uint32_t first) const {
    return {halves_[first], halves_[next(first)], halves_[next(first, 2)]};
}

Sides FaceMesh::sides_from(std::uint32_t base) const {
    return with_base(triangle_at(base), 0);
}

void FaceMesh::set(std::uint32_t triangle, const Triangle& sides) {
    for (std::uint32_t k = 0; k < 3; ++k) {
        halves_[3 * triangle + k] = sides[k];
        if (sides[k].twin != none) {
            halves_[sides[k].twin].twin = 3 * triangle + k;
        }
    }
}

bool FaceMesh::is_free(std::uint32_t half) const {
    return halves_[half].twin != none && halves_[half].segment == none &&
           !outline.grid.is_along_crease(outline.points[halves_[half].from],
                                         outline.points[halves_[next(half)].from]);
}

double FaceMesh::length_between(std::uint32_t from, std::uint32_t to) const {
    return glm::length((outline.points[to] - outline.points[from]) * outline.grid.aspect);
}

double FaceMesh::length_of(std::uint32_t half) const {
    return length_between(halves_[half].from, halves_[next(half)].from);
}

// A convex side may be a lens, so only one that is not needs to be the base.
std::optional<Arrangement> FaceMesh::as_fan(const Triangle& sides) const {
    std::uint32_t curved = 0;
    std::uint32_t convex = 0;
    for (std::uint32_t k = 0; k < 3; ++k) {
        if (is_curved(sides[k])) {
            curved |= 1U << k;
            convex |= outline.is_convex(sides[k], sides[(k + 1) % 3].from) ? 1U << k : 0;
        }
    }
    for (std::uint32_t base = 0; base < 3; ++base) {
        const std::uint32_t others = curved & ~(1U << base);
        if (others != curved && (others & ~convex) == 0) {
            Sides fan = with_base(sides, base);
            fan[1].segment = fan[3].segment = none;
            if (outline.is_unfolded(fan)) {
                return Arrangement{base, true, others};
            }
        }
    }
    return curved == convex ? std::optional(Arrangement{0, false, curved}) : std::nullopt;
}

// The grid of a three-sided cell has as many columns at its apex as at its base, so the shortest
// base wastes least, and a pole needs none of its own. But a side that bulges far is best seen from
// across, as in a fan.
std::array<std::uint32_t, 3> FaceMesh::bases_in_order(const Triangle& sides) const {
    std::array<double, 3> costs{};
    for (std::uint32_t k = 0; k < 3; ++k) {
        const glm::dvec2& from = outline.points[sides[k].from];
        const glm::dvec2 chord = outline.points[sides[(k + 1) % 3].from] - from;
        costs[k] = glm::length(chord * outline.grid.aspect);
        if (sides[k].segment != none) {
            const Outline::Arc& arc = outline.arcs[sides[k].segment];
            const double bulge =
                std::abs(cross_product(chord, arc.bows[Outline::intervals / 2].offset));
            const double height =
                std::abs(cross_product(chord, outline.points[sides[(k + 2) % 3].from] - from));
            costs[k] = arc.is_pole                  ? -2
                       : bulge > far_bulge * height ? -bulge / (bulge + height)
                                                    : costs[k];
        }
    }
    std::array<std::uint32_t, 3> order{0, 1, 2};
    std::ranges::sort(order, {}, [&](std::uint32_t k) { return costs[k]; });
    return order;
}

std::optional<Arrangement> FaceMesh::as_coons(const Triangle& sides) const {
    for (const std::uint32_t base : bases_in_order(sides)) {
        if (outline.is_unfolded(with_base(sides, base))) {
            return Arrangement{base};
        }
    }
    return std::nullopt;
}

Arrangement FaceMesh::arrangement_of(std::uint32_t triangle) const {
    const Triangle sides = triangle_at(3 * triangle);
    const std::optional<Arrangement> fan = outline.grid.is_plane ? as_fan(sides) : std::nullopt;
    return fan ? *fan
               : as_coons(sides).value_or(
                     Arrangement{.base = bases_in_order(sides)[0], .folds = true});
}

bool FaceMesh::is_sound(const Triangle& sides) const {
    const auto& p = outline.points;
    if (cross_product(p[sides[1].from] - p[sides[0].from], p[sides[2].from] - p[sides[0].from]) <=
        1e-9 * glm::dot(p[sides[1].from] - p[sides[0].from], p[sides[1].from] - p[sides[0].from])) {
        return false;
    }
    if (outline.grid.is_plane && as_fan(sides)) {
        return true;
    }
    bool has_cusp = false;
    for (std::uint32_t k = 0; k < 3; ++k) {
        if (sides[k].segment != none && sides[(k + 1) % 3].segment != none) {
            const double cosine =
                outline.corner_cosine(sides[k], sides[(k + 1) % 3], sides[(k + 2) % 3].from);
            has_cusp = has_cusp || cosine > cusp;
            if (cosine < flat_corner) {
                return false;
            }
        }
    }
    return (has_cusp || !outline.grid.is_plane) && as_coons(sides);
}

//        c               c
//      /   \           / | \    The side from a to b gives way to one from d to c.
//     a-----b   ->    a  |  b
//      \   /           \ | /
//        d               d
void FaceMesh::flip(std::uint32_t half) {
    const std::uint32_t twin = halves_[half].twin;
    const Triangle own = triangle_at(half);
    const Triangle other = triangle_at(twin);
    const std::uint32_t first = half / 3;
    const std::uint32_t second = twin / 3;
    set(first, {{{other[2].from}, own[2], other[1]}});
    set(second, {{{own[2].from, 3 * first}, other[2], own[1]}});
}

void FaceMesh::insert(std::uint32_t triangle, const glm::dvec2& point) {
    const Triangle sides = triangle_at(3 * triangle);
    const auto centre = static_cast<std::uint32_t>(outline.points.size());
    outline.points.push_back(point);
    const std::array numbers{triangle, triangle_count(), triangle_count() + 1};
    halves_.resize(halves_.size() + 6);
    for (std::uint32_t k = 0; k < 3; ++k) {
        set(numbers[k], {{sides[k],
                          {sides[(k + 1) % 3].from, 3 * numbers[(k + 1) % 3] + 2},
                          {centre, 3 * numbers[(k + 2) % 3] + 1}}});
    }
}

bool FaceMesh::mend_by_flipping(std::uint32_t triangle) {
    for (std::uint32_t half = 3 * triangle; half < 3 * triangle + 3; ++half) {
        if (!is_free(half)) {
            continue;
        }
        const Triangle own = triangle_at(half);
        const Triangle other = triangle_at(halves_[half].twin);
        if (is_sound({{{other[2].from}, own[2], other[1]}}) &&
            is_sound({{{own[2].from}, other[2], own[1]}})) {
            flip(half);
            return true;
        }
    }
    return false;
}

bool FaceMesh::mend_by_inserting(std::uint32_t triangle, bool must) {
    const Triangle sides = triangle_at(3 * triangle);
    // Flat faces do without inner vertices for as long as halving their edges may serve.
    if (outline.grid.is_plane && !must) {
        return false;
    }
    glm::dvec2 centre(0);
    for (const HalfEdge& side : sides) {
        centre += outline.points[side.from] / 3.0;
        centre += side.segment == none
                      ? glm::dvec2(0)
                      : outline.arcs[side.segment].bows[Outline::intervals / 2].offset * 0.5;
    }
    const auto added = static_cast<std::uint32_t>(outline.points.size());
    outline.points.push_back(centre);
    const bool helps = std::ranges::all_of(std::array{0, 1, 2}, [&](int k) {
        return is_sound({{sides[k], {sides[(k + 1) % 3].from}, {added}}});
    });
    outline.points.pop_back();
    if (helps) {
        insert(triangle, centre);
    }
    return helps;
}

bool FaceMesh::ask_for_halving(std::uint32_t triangle, std::vector<EdgeSplit>& splits) const {
    const Triangle sides = triangle_at(3 * triangle);
    const auto turn_of = [&](const HalfEdge& side) {
        return side.segment == none ? 0 : outline.arcs[side.segment].turn;
    };
    const double most = std::max({turn_of(sides[0]), turn_of(sides[1]), turn_of(sides[2])});
    for (const HalfEdge& side : sides) {
        if (turn_of(side) > std::max(least_turn, 0.5 * most)) {
            const Outline::Arc& arc = outline.arcs[side.segment];
            splits.push_back({arc.edge, arc.piece, (arc.from + arc.to) / 2});
        }
    }
    // Across a thin strip it may be the far side that lacks a vertex, to be the apex.
    double longest_curve = 0;
    for (std::uint32_t k = 0; k < 3; ++k) {
        longest_curve = std::max(longest_curve,
                                 turn_of(sides[k]) > least_turn ? length_of(3 * triangle + k) : 0);
    }
    for (std::uint32_t k = 0; k < 6 && most > least_turn; ++k) {
        const std::uint32_t twin = sides[k / 2].twin;
        const std::uint32_t beyond = twin != none ? next(twin, 1 + k % 2) : none;
        if (beyond != none && is_curved(halves_[beyond]) &&
            length_of(beyond) > 0.9 * longest_curve) {
            const Outline::Arc& arc = outline.arcs[halves_[beyond].segment];
            splits.push_back({arc.edge, arc.piece, (arc.from + arc.to) / 2});
        }
    }
    return most > least_turn;
}

void FaceMesh::mend(std::vector<EdgeSplit>* splits) {
    std::vector<std::uint32_t> left;
    for (std::uint32_t triangle = 0; triangle < triangle_count(); ++triangle) {
        if (!is_sound(triangle_at(3 * triangle)) && !mend_by_flipping(triangle)) {
            left.push_back(triangle);
        }
    }
    for (const std::uint32_t triangle : left) {
        if (!is_sound(triangle_at(3 * triangle)) && !mend_by_flipping(triangle) &&
            !mend_by_inserting(triangle, false) &&
            (splits == nullptr || !ask_for_halving(triangle, *splits))) {
            mend_by_inserting(triangle, true);
        }
    }
}

void FaceMesh::ask_to_clear_chords(std::vector<EdgeSplit>& splits) const {
    std::vector<std::uint32_t> halved = clashing_;
    // A loop that lies between a curve and its chord is taken to bound the other side.
    std::vector<Box> astray;
    for (const HalfEdge& side : halves_) {
        if (side.segment != none && side.is_backward != outline.grid.surface.is_turned()) {
            astray.push_back({{outline.points[side.from], 0}, {outline.points[side.from], 0}});
        }
    }
    if (!astray.empty() && astray.size() < segments_.size()) {
        const BoxTree tree(astray);
        for (std::uint32_t i = 0; i < segments_.size(); ++i) {
            const glm::dvec2& from = outline.points[segments_[i].x];
            const glm::dvec2& to = outline.points[segments_[i].y];
            Extent bulge;
            for (int k = 0; k <= Outline::intervals; ++k) {
                bulge.add({glm::mix(from, to, static_cast<double>(k) / Outline::intervals) +
                               outline.arcs[i].bows[k].offset,
                           0});
            }
            const double outward =
                cross_product(to - from, outline.arcs[i].bows[Outline::intervals / 2].offset);
            tree.for_each_meeting({bulge.min, bulge.max}, [&](std::uint32_t k) {
                if (outward * cross_product(to - from, glm::dvec2(astray[k].min) - from) > 0) {
                    halved.push_back(i);
                }
            });
        }
    }
    for (const std::uint32_t segment : halved) {
        if (const Outline::Arc& arc = outline.arcs[segment];
            arc.pcurve != nullptr && arc.turn > 1e-4) {
            splits.push_back({arc.edge, arc.piece, (arc.from + arc.to) / 2});
        }
    }
}

void FaceMesh::ask_for_rulings(bool may_slant, std::vector<EdgeSplit>& splits) const {
    for (std::uint32_t half = 0; half < halves_.size() && !outline.grid.is_plane; ++half) {
        const Triangle sides = triangle_at(half);
        if (sides[0].segment == none) {
            continue;
        }
        const Outline::Arc& arc = outline.arcs[sides[0].segment];
        const glm::uvec2& ends = segments_[sides[0].segment];
        const glm::dvec2 step = glm::abs(outline.points[ends.y] - outline.points[ends.x]);
        const int across = ruled_axis_ ? 1 - *ruled_axis_ : step.x > step.y ? 0 : 1;
        if (step[1 - across] > most_slant * step[across] && !(may_slant && ruled_axis_)) {
            continue;
        }
        const double start = outline.points[ends.x][across];
        const double end = outline.points[ends.y][across];
        const double wanted = outline.points[sides[2].from][across];
        if (wanted > std::min(start, end) + ruling_reach &&
            wanted < std::max(start, end) - ruling_reach) {
            const TrimmedCurve& pcurve = outline.boundary.points[sides[0].segment].coedge->trim();
            const auto is_before = [&](double share) {
                const glm::dvec2 uv(pcurve.at(std::lerp(arc.from, arc.to, share)));
                return (outline.mirrored(outline.grid.to_chart(uv))[across] < wanted) ==
                       (start < end);
            };
            const double share = arc.pcurve == nullptr ? (wanted - start) / (end - start)
                                                       : bisect(is_before, 24).low;
            splits.push_back({arc.edge, arc.piece, std::lerp(arc.from, arc.to, share)});
        }
    }
}

}  // namespace patchloom::cells
