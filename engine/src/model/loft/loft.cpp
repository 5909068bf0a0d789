// sections ─> outlines ─> panels ─> wall ─> sheet ─┬─> PatchSet
//            (stack)     (match)  (stretch) (skin)  │
//                                      └──> caps ───┘
#include "patchloom/model/loft.hpp"

#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "model/loft/cap.hpp"
#include "model/loft/crossings.hpp"
#include "model/loft/holes.hpp"
#include "model/loft/tips.hpp"

namespace patchloom {
namespace lofting {
namespace {

void check_options(const LoftOptions& options, std::size_t sections) {
    for (const LoftEnd& end : {options.start, options.end}) {
        if (!end.direction) {
            continue;
        }
        if (!std::isnormal(glm::length(*end.direction)) ||
            !(end.weight > 0 && end.weight <= 1000)) {
            fail(ErrorCode::invalid_argument,
                 "an end's tangent needs a direction, and a weight above 0 and up to 1000");
        }
        if (options.closed || options.method == LoftMethod::ruled) {
            fail(ErrorCode::invalid_argument, "a {} loft cannot take a tangent",
                 options.closed ? "closed" : "ruled");
        }
    }
    if (!options.pairs.empty() && options.match != LoftMatch::automatic) {
        fail(ErrorCode::invalid_argument, "pairs of points need automatic matching");
    }
    for (const PointPair& pair : options.pairs) {
        if (pair.section >= sections - (options.closed ? 0 : 1)) {
            fail(ErrorCode::invalid_argument, "a pair starts at section {}, which has no next",
                 pair.section);
        }
    }
}

/// Of one loop of each section.
Wall build_wall(Stack& stack, std::size_t loop, const LoftOptions& options) {
    std::vector<Outline> outlines;
    std::vector<std::size_t> numbers;  // Of the sections, among the outlines.
    for (std::size_t i = 0; i < stack.outlines.size(); ++i) {
        numbers.push_back(outlines.size());
        if (!stack.is_tip(i)) {
            outlines.push_back(stack.outlines[i][loop]);
        }
    }
    std::vector<PointPair> pairs;
    for (const PointPair& pair : options.pairs) {
        const std::size_t next = (pair.section + 1) % numbers.size();
        if (pair.section >= numbers.size() || stack.is_tip(pair.section) || stack.is_tip(next) ||
            stack.outlines[pair.section][loop].is_first != stack.outlines[next][loop].is_first) {
            fail(ErrorCode::invalid_argument,
                 "the pair from section {} joins outlines that are not lofted to each other",
                 pair.section);
        }
        if (stack.outlines[next][loop].is_first) {
            pairs.push_back({numbers[pair.section], pair.point, pair.next_point});
        }
    }
    const Panels panels = match_outlines(outlines, options, pairs, stack.tiny());
    Wall wall = wall_of(outlines, panels, options.match == LoftMatch::index);
    add_tip_rows(wall, stack);
    return wall;
}

void face_outward(Wall& wall, bool is_hole, const Stack& stack, const LoftOptions& options) {
    const double volume = wall.rough_volume(options.closed);
    if (std::abs(volume) <= 1e-9 * stack.tiny() * stack.size * stack.size) {
        if (options.solid) {
            fail(ErrorCode::invalid_input,
                 "the sections hold no volume, so the loft cannot be solid: do they lie in one "
                 "plane?");
        }
    } else if ((volume < 0) != is_hole) {
        wall.turn_over();
    }
}

std::string crossing_warning(const Crossing& crossing, const Stack& stack) {
    const auto text_of = [&](std::size_t part) {
        const std::string& first = stack.names[part / 2];
        return part % 2 == 0 ? fmt::format("the cap on section {}", first)
                             : fmt::format("between sections {} and {}", first,
                                           stack.names[(part / 2 + 1) % stack.names.size()]);
    };
    const auto subject = [&](std::size_t part) {
        return (part % 2 == 0 ? "" : "the wall ") + text_of(part);
    };
    return crossing.first == crossing.second
               ? "the loft passes through itself " + text_of(crossing.first)
               : fmt::format("the loft passes through itself: {} meets {}", subject(crossing.first),
                             subject(crossing.second));
}

/// Where a strip has no width at either section.
bool has_no_width(const BezierPatch& patch, double tiny) {
    const std::size_t order = patch.degree_u + 1;
    for (std::size_t i = 0; i < patch.points.size(); ++i) {
        if (glm::distance(patch.points[i], patch.points[i - i % order]) > 1e-7 * tiny) {
            return false;
        }
    }
    return true;
}

using Caps = std::array<std::vector<BezierPatch>, 2>;

Result<PatchSet> join(std::span<Sheet> sheets, Caps caps, const Stack& stack) {
    std::vector<BezierPatch> patches;
    const auto add = [&](BezierPatch& patch, std::uint32_t face) {
        if (!has_no_width(patch, stack.tiny())) {
            patch.domain.face = face;
            std::ranges::for_each(patch.points, [&](glm::dvec3& point) { point += stack.anchor; });
            patches.push_back(std::move(patch));
        }
    };
    patches.reserve(sheets[0].patches.size() + caps[0].size() + caps[1].size());
    std::uint32_t face = 0;
    for (; face < sheets.size(); ++face) {
        std::ranges::for_each(sheets[face].patches, [&](BezierPatch& patch) { add(patch, face); });
    }
    for (std::vector<BezierPatch>& end : caps) {
        std::ranges::for_each(end, [&](BezierPatch& patch) { add(patch, face++); });
    }
    return PatchSet::create(patches, {.distance = 0});
}

Result<PatchSet> build(std::span<const Section> sections, const LoftOptions& options) {
    check_options(options, sections.size());
    Stack stack = stack_of(sections, options);
    std::vector<Wall> walls{build_wall(stack, 0, options)};
    if (stack.outlines[0].size() > 1) {
        line_up_holes(stack, walls[0]);
    }
    while (walls.size() < stack.outlines[0].size()) {
        walls.push_back(build_wall(stack, walls.size(), options));
    }
    static_cast<void>(gaps_between(walls[0], stack, options.closed));
    for (std::size_t i = 0; i < walls.size() && stack.has_loops; ++i) {
        face_outward(walls[i], stack.depths[0][i] % 2 == 1, stack, options);
    }
    const std::array<std::size_t, 2> ends{0, stack.outlines.size() - 1};
    const auto needs_cap = [&](std::size_t row) {
        return options.solid && !options.closed && !stack.is_tip(row);
    };
    for (const std::size_t row : ends) {
        if (needs_cap(row)) {
            prepare_for_cap(walls, row);
        }
    }
    press_onto_lines(walls[0], stack);

    std::vector<std::string> warnings;
    const std::vector<double> gaps = gaps_between(walls[0], stack, options.closed);
    std::vector<Sheet> sheets;
    sheets.reserve(walls.size());
    for (const Wall& wall : walls) {
        sheets.push_back(skin(wall, stack, gaps, options, warnings));
    }
    Caps caps;
    for (const std::size_t end : {0, 1}) {
        if (needs_cap(ends[end])) {
            caps[end] = cap(walls, ends[end], stack.names[ends[end]], warnings);
        }
    }
    if (options.find_crossings) {
        if (const auto crossing =
                find_crossing(walls, sheets, caps, options.closed, stack.tiny())) {
            warnings.push_back(crossing_warning(*crossing, stack));
        }
    }
    Result<PatchSet> set = join(sheets, std::move(caps), stack);
    warnings.insert(warnings.end(), set.warnings().begin(), set.warnings().end());
    return {value_or_fail(std::move(set)), std::move(warnings)};
}

}  // namespace
}  // namespace lofting

Result<PatchSet> loft(std::span<const Section> sections, const LoftOptions& options) {
    return guarded<PatchSet>([&] { return lofting::build(sections, options); });
}

}  // namespace patchloom
