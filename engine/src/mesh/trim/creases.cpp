#include "mesh/trim/creases.hpp"

#include <algorithm>
#include <tuple>

#include "spline/vectors.hpp"

namespace patchloom::cutting {
namespace {

/// In radians. A slighter fold is not seen in the shading, and counts only by its height.
constexpr double visible_fold = 0.01;

/// Past this ratio of the chart's scales on its two sides, a line bends a straight side of a
/// triangle so far that samples at the side's middle say little. With it, thousands of random
/// trimmed NURBS with uneven knots keep to the tolerance.
constexpr double most_stretch = 4;

/// How the two pieces at one cell of a line meet.
struct Joint {
    double fold = 0;       ///< In radians.
    glm::dvec2 widths{0};  ///< Of the piece before it and the piece after, at their speeds there.
};

/// From the legs of the two nets. They meet smoothly if each leg goes straight on, in one ratio.
Joint joint_by_nets(const PatchSet& pieces, const FaceGrid& grid, glm::uvec2 after, int axis) {
    glm::uvec2 before = after;
    --before[axis];
    const auto patch_at = [&](glm::uvec2 cell) -> const Patch& {
        return pieces.patches()[grid.first_piece + grid.surface.patch_at(cell)];
    };
    const std::uint32_t low_side = axis == 1 ? 0 : grid.surface.is_turned() ? 1 : 3;
    const auto leg = [&](const Patch& patch, std::uint32_t side, std::uint32_t along) {
        const SideWalk walk(patch, side);
        const auto net = pieces.net(patch);
        return static_cast<double>(axis == 0 ? patch.degree_u : patch.degree_v) *
               (pieces.points()[net[walk.at(along, 1)]] - pieces.points()[net[walk.at(along)]]);
    };
    const std::uint32_t degree = SideWalk(patch_at(after), low_side).degree();
    const auto legs = [&](std::uint32_t i) {
        return std::pair(leg(patch_at(before), (low_side + 2) % side_count, degree - i),
                         leg(patch_at(after), low_side, i));
    };
    Joint joint;
    for (std::uint32_t i = 0; i <= degree; ++i) {
        const auto [back, on] = legs(i);
        joint.widths = glm::max(joint.widths, {squared_length(back), squared_length(on)});
    }
    joint.widths = glm::sqrt(joint.widths);
    for (std::uint32_t i = 0; i <= degree; ++i) {
        const auto [back, on] = legs(i);
        joint.fold =
            std::max(joint.fold, squared_length(back * joint.widths.y + on * joint.widths.x));
    }
    const double scale = joint.widths.x * joint.widths.y;
    joint.fold = scale > 0 ? std::sqrt(joint.fold) / scale : 1;
    return joint;
}

double fold_by_normals(FaceGrid& grid, glm::uvec2 after, int axis) {
    double fold = 0;
    for (const double along : {0.05, 0.35, 0.65, 0.95}) {
        FaceSurface::Place place{after, glm::dvec2(along)};
        place.share[axis] = 0;
        const glm::dvec3 normal = grid.surface.position_and_normal(place).second;
        --place.cell[axis];
        place.share[axis] = 1;
        fold =
            std::max(fold, angle_between(normal, grid.surface.position_and_normal(place).second));
    }
    return fold;
}

/// Its IsoLine::reach, if the line is a crease or is to count as one.
std::optional<double> crease_reach(const PatchSet& pieces, FaceGrid& grid, int axis,
                                   std::uint32_t line, const Allowance& allowance, bool is_crease) {
    const std::span<const double> lines = grid.surface.lines(axis);
    const glm::dvec2 steps(lines[line] - lines[line - 1], lines[line + 1] - lines[line]);
    const auto chart_of = [&](std::uint32_t which, double share) {
        glm::uvec2 cell(0);
        cell[axis] = which;
        return grid.to_chart(FaceSurface::Place{cell, glm::dvec2(share)})[axis];
    };
    const double chart = chart_of(line, 0);
    const glm::dvec2 units(chart - chart_of(line - 1, 0), chart_of(line, 1) - chart);
    double speed = 0;
    glm::dvec2 widths(0);
    glm::uvec2 cell(0);
    for (cell[axis] = line; cell[1 - axis] < grid.surface.size()[1 - axis]; ++cell[1 - axis]) {
        const Joint joint = joint_by_nets(pieces, grid, cell, axis);
        const glm::dvec2 unit = joint.widths / units;
        const double longer = std::max(unit.x, unit.y);
        // A triangle across a fold is off by a quarter of the fold times its length.
        const double slight = std::min(visible_fold, 0.1 * allowance.distance / longer);
        is_crease = is_crease || longer > most_stretch * std::min(unit.x, unit.y) ||
                    (joint.fold > slight && fold_by_normals(grid, cell, axis) > slight);
        widths = glm::max(widths, joint.widths);
        speed = std::max({speed, joint.widths.x / steps.x, joint.widths.y / steps.y});
    }
    if (!is_crease) {
        return std::nullopt;
    }
    // A trim that wavers about a knot leaves a hairline of surface beyond it, whose triangles would
    // all fold. The trim is taken to run on the knot.
    const double hairline = std::min(0.1 * allowance.distance, 200 * allowance.shortest_step);
    for (const int side : {0, 1}) {
        if (line == (side == 0 ? 1 : lines.size() - 2) && widths[side] < hairline &&
            steps[side] < 0.05 * steps[1 - side] / units[1 - side]) {
            return 2 * steps[side];
        }
    }
    // Enough for the noise in a file's trims, where the tolerance can spare that.
    const double reach = std::clamp(0.01 * allowance.distance, 4 * allowance.shortest_step,
                                    200 * allowance.shortest_step);
    return std::min({reach / speed, 1e-3 * steps.x / units.x, 1e-3 * steps.y / units.y});
}

}  // namespace

void find_creases(const PatchSet& pieces, const Allowance& allowance, FaceGrid& grid,
                  Creases which) {
    for (int axis = 0; axis < 2; ++axis) {
        for (std::uint32_t line = 1; line < grid.surface.size()[axis]; ++line) {
            if (const std::optional<double> reach = crease_reach(
                    pieces, grid, axis, line, allowance, which == Creases::every_line)) {
                grid.add_crease(axis, line, *reach);
            }
        }
    }
}

std::vector<glm::uvec2> segments_along_creases(std::span<const glm::dvec2> points,
                                               const FaceGrid& grid) {
    std::vector<glm::uvec2> segments;
    for (int axis = 0; axis < 2; ++axis) {
        std::vector<std::uint32_t> on_creases;
        for (std::uint32_t i = 0; i < points.size() && !grid.creases(axis).empty(); ++i) {
            if (grid.is_on_crease(points[i], axis)) {
                on_creases.push_back(i);
            }
        }
        std::ranges::sort(on_creases, {}, [&](std::uint32_t i) {
            return std::tuple(points[i][axis], points[i][1 - axis], i);
        });
        for (std::size_t k = 1; k < on_creases.size(); ++k) {
            if (points[on_creases[k - 1]][axis] == points[on_creases[k]][axis]) {
                segments.emplace_back(on_creases[k - 1], on_creases[k]);
            }
        }
    }
    return segments;
}

}  // namespace patchloom::cutting
