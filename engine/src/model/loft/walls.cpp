#include "model/loft/walls.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/loft/holes.hpp"
#include "model/loft/skin.hpp"
#include "model/loft/tips.hpp"

namespace patchloom::lofting {
namespace {

/// Of one loop of each section.
Wall build_wall(Stack& stack, std::size_t loop, const LoftOptions& options,
                std::span<const SectionStencils> traced) {
    const std::size_t count = stack.outlines.size();
    std::vector<std::size_t> rows;  // The sections that are no tips.
    for (std::size_t i = 0; i < count; ++i) {
        if (!stack.is_tip(i)) {
            rows.push_back(i);
        }
    }
    std::vector<PointPair> pairs;
    for (const PointPair& pair : options.pairs) {
        const std::size_t next = (pair.section + 1) % count;
        if (pair.section >= count || stack.is_tip(pair.section) || stack.is_tip(next) ||
            stack.outlines[pair.section][loop].is_first != stack.outlines[next][loop].is_first) {
            fail(ErrorCode::invalid_argument,
                 "the pair from section {} joins outlines that are not lofted to each other",
                 pair.section);
        }
        if (stack.outlines[next][loop].is_first) {
            const auto row = std::ranges::lower_bound(rows, pair.section) - rows.begin();
            pairs.push_back({static_cast<std::size_t>(row), pair.point, pair.next_point});
        }
    }
    std::vector<Outline> outlines(rows.size());
    const auto swap_with_stack = [&] {
        for (std::size_t i = 0; i < outlines.size(); ++i) {
            std::swap(outlines[i], stack.outlines[rows[i]][loop]);
        }
    };
    swap_with_stack();
    const Panels panels = match_outlines(outlines, options, pairs, stack.tiny());
    for (std::size_t i = 0; i < outlines.size() && !traced.empty(); ++i) {
        trace_outline(outlines[i], traced[rows[i]]);
    }
    Wall wall = wall_of(outlines, panels, options.match == LoftMatch::index);
    swap_with_stack();
    add_tip_rows(wall, stack);
    return wall;
}

void face_outward(Wall& wall, bool is_hole, const Stack& stack, const LoftOptions& options) {
    const double volume = wall.ruled_volume(options.closed);
    if (std::abs(volume) <= 1e-9 * stack.tiny() * stack.size * stack.size) {
        // The halves of a bow tie cancel too, but that is for the search for crossings to say.
        if (options.solid && wall.is_flat(stack.tiny())) {
            gaps_between(wall, stack, options.closed);  // It may name a likelier cause.
            fail(ErrorCode::invalid_input,
                 "the sections hold no volume, so the loft cannot be solid: do they lie in one "
                 "plane?");
        }
    } else if ((volume < 0) != is_hole) {
        wall.turn_over();
    }
}

}  // namespace

std::vector<Wall> walls_through(Stack& stack, const LoftOptions& options,
                                std::span<const SectionStencils> traced) {
    std::vector<Wall> walls{build_wall(stack, 0, options, traced)};
    if (stack.outlines[0].size() > 1) {
        line_up_holes(stack, walls[0]);
    }
    for (std::size_t strips = walls[0].strips.size(); walls.size() < stack.outlines[0].size();) {
        walls.push_back(build_wall(stack, walls.size(), options, traced));
        check_model_size((strips += walls.back().strips.size()) * (stack.outlines.size() - 1), 0);
    }

    for (std::size_t i = 0; i < walls.size() && stack.has_loops; ++i) {
        face_outward(walls[i], stack.depths[0][i] % 2 == 1, stack, options);
    }
    return walls;
}

}  // namespace patchloom::lofting
