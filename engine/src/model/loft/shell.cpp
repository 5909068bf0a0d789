#include "model/loft/shell.hpp"

#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "model/loft/cap.hpp"
#include "model/loft/tangency.hpp"
#include "model/loft/tips.hpp"
#include "model/loft/walls.hpp"

namespace patchloom::lofting {
namespace {

bool needs_cap(std::size_t row, const Stack& stack, const LoftOptions& options) {
    return options.solid && !options.closed && !stack.is_tip(row);
}

}  // namespace

void check_options(const LoftOptions& options, std::size_t sections) {
    for (const LoftEnd& end : {options.start, options.end}) {
        if (!end.is_steered()) {
            continue;
        }
        if (end.direction && end.tangent_to != nullptr) {
            fail(ErrorCode::invalid_argument,
                 "an end takes a direction or a shape to be tangent to, not both");
        }
        if ((end.direction && !std::isnormal(glm::length(*end.direction))) ||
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

std::vector<Wall> finished_walls(Stack& stack, const LoftOptions& options,
                                 std::span<const SectionStencils> traced) {
    std::vector<Wall> walls = walls_through(stack, options, traced);
    for (const auto& [end, row] : {std::pair(&options.start, std::size_t{0}),
                                   std::pair(&options.end, stack.outlines.size() - 1)}) {
        if (end->tangent_to != nullptr && stack.is_tip(row)) {
            fail(ErrorCode::invalid_input,
                 "section {} is a point or a line, so the loft cannot be tangent to a shape there",
                 stack.names[row]);
        }
        for (Wall& wall : end->tangent_to != nullptr ? std::span(walls) : std::span<Wall>()) {
            prepare_for_tangency(wall, {*end->tangent_to, row, stack.names[row], stack.anchor});
        }
    }
    std::vector<std::size_t> capped{0, stack.outlines.size() - 1};
    std::erase_if(capped, [&](std::size_t row) { return !needs_cap(row, stack, options); });
    prepare_for_caps(walls, capped);
    press_onto_lines(walls[0], stack);
    return walls;
}

Shell shell_of(std::span<const Wall> walls, const Stack& stack, const LoftOptions& options,
               std::vector<std::string>& warnings) {
    const std::vector<double> gaps = gaps_between(walls[0], stack, options.closed);
    std::array<std::vector<BezierPatch>, 2> caps;
    std::array<std::vector<std::string>, 2> cap_warnings;
    const auto cap_at = [&](std::size_t end) {
        if (const std::size_t row = end * gaps.size(); needs_cap(row, stack, options)) {
            caps[end] = cap(walls, row, stack.names[row], cap_warnings[end]);
        }
    };
    side_by_side([&] { cap_at(0); }, [&] { cap_at(1); });

    Shell shell;
    shell.patches.reserve(walls[0].strips.size() * gaps.size() + caps[0].size() + caps[1].size());
    std::uint32_t face = 0;
    for (; face < walls.size(); ++face) {
        shell.sheets.push_back(skin(walls[face], stack, gaps, options, shell.patches, warnings));
        for (BezierPatch& patch : std::span(shell.patches).subspan(shell.sheets.back().first)) {
            patch.domain.face = face;
        }
    }
    for (const std::size_t end : {0, 1}) {
        shell.first_of_cap[end] = shell.patches.size();
        for (BezierPatch& patch : caps[end]) {
            shell.patches.emplace_back(std::move(patch)).domain.face = face++;
        }
        warnings.insert(warnings.end(), cap_warnings[end].begin(), cap_warnings[end].end());
    }
    return shell;
}

bool has_no_width(const BezierPatch& patch, double tiny) {
    const std::size_t order = patch.degree_u + 1;
    for (std::size_t i = 1; i < patch.points.size(); ++i) {
        if (glm::distance(patch.points[i], patch.points[i - i % order]) > 1e-7 * tiny) {
            return false;
        }
    }
    return true;
}

}  // namespace patchloom::lofting
