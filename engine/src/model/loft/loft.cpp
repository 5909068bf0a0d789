// sections ─> outlines ─> panels ─> wall ─> sheet ─┬─> PatchSet
//            (stack)     (match)  (stretch) (skin)  │
//                                      └──> caps ───┘
#include "patchloom/model/loft.hpp"

#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "core/size_checks.hpp"
#include "model/loft/crossings.hpp"
#include "model/loft/shell.hpp"
#include "patch/assembly.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/extent.hpp"

namespace patchloom {
namespace lofting {
namespace {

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

Result<PatchSet> join(std::span<const BezierPatch> patches, const Stack& stack) {
    const auto is_void = [&](const BezierPatch& patch) {
        return has_no_width(patch, stack.tiny());
    };
    if (stack.anchor == glm::dvec3(0) && std::ranges::none_of(patches, is_void)) {
        return PatchSet::create(patches, {.distance = 0});
    }
    std::vector<BezierPatch> kept;
    std::ranges::remove_copy_if(patches, std::back_inserter(kept), is_void);
    for (BezierPatch& patch : kept) {
        std::ranges::for_each(patch.points, [&](glm::dvec3& point) { point += stack.anchor; });
    }
    return PatchSet::create(kept, {.distance = 0});
}

Result<PatchSet> build(std::span<const Section> sections, const LoftOptions& options) {
    check_options(options, sections.size());
    Stack stack = stack_of(sections, options);
    std::vector<Wall> walls = finished_walls(stack, options);

    std::vector<std::string> warnings;
    const Shell shell = shell_of(walls, stack, options, warnings);
    Result<PatchSet> set = Error();
    std::optional<Crossing> crossing;
    side_by_side(
        [&] { set = join(shell.patches, stack); },
        [&] {
            if (options.find_crossings) {
                crossing = find_crossing(walls, shell, options.closed, stack.tiny());
            }
            stack.outlines.clear();  // Many small blocks, and this thread has time to spare.
        });
    if (crossing) {
        warnings.push_back(crossing_warning(*crossing, stack));
    }
    warnings.insert(warnings.end(), set.warnings().begin(), set.warnings().end());
    return {value_or_fail(std::move(set)), std::move(warnings)};
}

}  // namespace
}  // namespace lofting

Result<PatchSet> loft(std::span<const Section> sections, const LoftOptions& options) {
    return guarded<PatchSet>(
        [&] { return marked_solid(lofting::build(sections, options), options.solid); });
}

Result<Curve> profile_curve(std::span<const glm::dvec3> points, LoftProfile profile, bool closed) {
    return guarded<Curve>([&] {
        check_points(points, "the curve");
        Extent extent;
        std::ranges::for_each(points, [&](const glm::dvec3& point) { extent.add(point); });
        if (points.empty() || extent.size() == 0) {
            fail(ErrorCode::invalid_input, "a curve needs at least two different points");
        }
        lofting::Outline outline =
            lofting::outline_of(points, {profile, limits::min_tolerance * extent.size(), closed});
        return Curve::create(std::move(outline.spans), std::move(outline.parameter.ys));
    });
}

}  // namespace patchloom
