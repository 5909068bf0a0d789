#include "brep/loops.hpp"

#include <algorithm>

#include "patch/box_tree.hpp"
#include "spline/ring.hpp"

namespace patchloom::brep {
namespace {

/// By the middles of sides, since loops most often touch at their corners.
bool holds_most_of(const Ring& outer, const Ring& inner) {
    constexpr std::size_t voters = 5;
    const std::size_t count = inner.polygon.size();
    std::size_t votes = 0;
    for (std::size_t k = 0; k < voters && std::abs(outer.area) > std::abs(inner.area); ++k) {
        const std::size_t side = k * count / voters;
        votes +=
            outer.holds((inner.polygon[side] + inner.polygon[(side + 1) % count]) / 2.0) ? 1 : 0;
    }
    return 2 * votes > voters;
}

}  // namespace

int segment_count(const TrimmedCurve& pcurve) {
    return pcurve.kind() == TrimmedCurve::Kind::line
               ? 1
               : static_cast<int>(std::max<std::size_t>(
                     pcurve.spline() != nullptr ? 16 : 8 * pcurve.span_count(),
                     2 * pcurve.span_count()));
}

std::vector<glm::dvec2> polygon_of(const Loop& loop) {
    std::vector<glm::dvec2> polygon;
    for (const Coedge& coedge : loop) {
        const int steps = segment_count(coedge.trim());
        for (int step = 0; step < steps; ++step) {
            polygon.push_back(coedge.along(static_cast<double>(step) / steps));
        }
    }
    return polygon;
}

Extent extent_of(const Loop& loop) {
    Extent extent;
    for (const Coedge& coedge : loop) {
        const Extent own = coedge.trim().extent();
        extent.add(own.min);
        extent.add(own.max);
    }
    return extent;
}

bool repeats_an_edge(const Loop& loop) {
    std::vector<std::uint32_t> edges(loop.size());
    std::ranges::transform(loop, edges.begin(), &Coedge::edge);
    std::ranges::sort(edges);
    return std::ranges::adjacent_find(edges) != edges.end();
}

void shift(Loop& loop, const glm::dvec2& step) {
    for (Coedge& coedge : loop) {
        coedge.pcurve = coedge.trim().moved_by({step, 0});
    }
}

std::size_t put_face_on_left(std::span<Loop> loops, bool are_holes) {
    std::vector<Ring> rings;
    std::vector<Box> boxes;
    for (const Loop& loop : loops) {
        const Ring& ring = rings.emplace_back(polygon_of(loop));
        boxes.push_back({ring.extent.min, ring.extent.max});
    }
    // One boundary with holes needs no search, which loops that graze each other could mislead.
    const auto outer =
        std::ranges::max_element(rings, {}, [](const Ring& r) { return std::abs(r.area); });
    if (!are_holes && std::ranges::all_of(rings, [&](const Ring& ring) {
            const glm::dvec3 centre = ring.extent.centre();
            return &ring == &*outer
                       ? ring.area > 0
                       : ring.area < 0 &&
                             centre == glm::clamp(centre, outer->extent.min, outer->extent.max);
        })) {
        return 0;
    }
    const BoxTree tree(loops.size() > 1 ? std::span(boxes) : std::span<Box>());
    std::size_t turned = 0;
    for (std::size_t i = 0; i < loops.size(); ++i) {
        bool is_hole = are_holes;
        tree.for_each_meeting(boxes[i], [&](std::uint32_t other) {
            is_hole ^= holds_most_of(rings[other], rings[i]);
        });
        // A sliver's area is noise, so it stays as it was given.
        const glm::dvec3 size = boxes[i].max - boxes[i].min;
        if ((rings[i].area < 0) != is_hole && std::abs(rings[i].area) > 1e-9 * size.x * size.y) {
            reverse(loops[i]);
            ++turned;
        }
    }
    return turned;
}

std::vector<Loop> loops_through(Loop coedges, std::span<const std::uint32_t> partners) {
    std::vector<Loop> loops;
    std::vector<bool> taken(coedges.size());
    for (std::uint32_t first = 0; first < coedges.size(); ++first) {
        Loop loop;
        std::size_t turned = 0;
        for (std::uint32_t end = 2 * first; !taken[end / 2]; end = partners[end ^ 1]) {
            taken[end / 2] = true;
            loop.push_back(std::move(coedges[end / 2]));
            loop.back().is_backward ^= end % 2 == 1;
            turned += end % 2;
        }
        if (2 * turned > loop.size()) {
            reverse(loop);
        }
        if (!loop.empty()) {
            loops.push_back(std::move(loop));
        }
    }
    return loops;
}

}  // namespace patchloom::brep
