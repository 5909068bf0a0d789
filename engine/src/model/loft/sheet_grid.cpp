#include "model/loft/sheet_grid.hpp"

#include <array>

#include <glm/common.hpp>

#include "patchloom/core/limits.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

constexpr double radians_per_cell = 0.35;
constexpr double least_cells_round = 20;
constexpr std::size_t least_cells_along = 48;

glm::dvec3 point_on(const BezierPatch& patch, const glm::dvec2& uv) {
    std::array<double, limits::max_degree + 1> along;
    std::array<double, limits::max_degree + 1> over;
    bernstein(1 - uv.x, uv.x, std::span(along).first(patch.degree_u + 1));
    bernstein(1 - uv.y, uv.y, std::span(over).first(patch.degree_v + 1));
    Homogeneous sum(0);
    for (std::size_t j = 0, k = 0; j <= patch.degree_v; ++j) {
        for (std::size_t i = 0; i <= patch.degree_u; ++i, ++k) {
            sum += lifted(patch.points[k],
                          along[i] * over[j] * (patch.weights.empty() ? 1 : patch.weights[k]));
        }
    }
    return projected(sum);
}

/// The patch, and its own (u,v).
std::pair<const BezierPatch&, glm::dvec2> patch_at(const PatchRows& rows, const glm::dvec2& at) {
    const glm::dvec2 last(rows.columns - 1, rows.patches.size() / rows.columns - 1);
    const glm::dvec2 whole = glm::min(glm::floor(at), last);
    return {rows.patches[static_cast<std::size_t>(whole.y * (last.x + 1) + whole.x)], at - whole};
}

/// At its start and then within it, in the worst of a few rows.
glm::dvec2 turning_of(const Strip& before, const Strip& strip) {
    constexpr std::size_t rows_tried = 6;
    glm::dvec2 most(0);
    for (std::size_t i = 0; i < std::min(rows_tried, strip.rows()); ++i) {
        const std::size_t row = i * (strip.rows() - 1) / (std::min(rows_tried, strip.rows()) - 1);
        const auto leg = [&](const Strip& of, std::size_t k) {
            return projected(of.row(row)[k + 1]) - projected(of.row(row)[k]);
        };
        most = glm::max(most, {angle_between(leg(before, before.order - 2), leg(strip, 0)),
                               angle_between(leg(strip, 0), leg(strip, strip.order - 2))});
    }
    return most;
}

/// Closes in on a reversal of the normal. One that lasts to the end is no mere bend.
std::optional<glm::dvec2> reversal_between(const PatchRows& surface, glm::dvec2 from, glm::dvec2 to,
                                           glm::dvec3 first, glm::dvec3 last) {
    for (int step = 0; step < 14; ++step) {
        if (glm::dot(first, last) > (step < 13 ? -0.5 : -0.999)) {
            return std::nullopt;
        }
        const glm::dvec2 middle = glm::mix(from, to, off_centre);
        const glm::dvec3 normal = surface.normal(middle);
        const bool is_early = glm::dot(first, normal) < glm::dot(normal, last);
        (is_early ? to : from) = middle;
        (is_early ? last : first) = normal;
    }
    // A cusp that the sections have themselves is no fold.
    return std::floor(from.x) == std::floor(to.x) ? std::optional(from) : std::nullopt;
}

}  // namespace

glm::dvec3 PatchRows::point(const glm::dvec2& at) const {
    const auto [patch, uv] = patch_at(*this, at);
    return point_on(patch, uv);
}

glm::dvec3 PatchRows::normal(const glm::dvec2& at) const {
    constexpr double step = 1e-6;
    const auto [patch, uv] = patch_at(*this, at);
    const glm::dvec3 here = point_on(patch, uv);
    const glm::dvec3 along = point_on(patch, uv + glm::dvec2(step, 0)) - here;
    const glm::dvec3 over = point_on(patch, uv + glm::dvec2(0, step)) - here;
    const double noise = 1e-14 * glm::length(here) * (glm::length(along) + glm::length(over));
    const glm::dvec3 area = glm::cross(along, over);
    return glm::length(area) > noise ? glm::normalize(area) : glm::dvec3(0);
}

SheetGrid::SheetGrid(const Wall& wall, const Sheet& sheet, std::span<const BezierPatch> patches)
    : surface{patches.subspan(sheet.first, sheet.rows * sheet.columns), sheet.columns} {
    const std::vector<double> shares = wall.shares();
    double owed = 1;  // Cells, since the last line.
    for (std::size_t i = 0; i < sheet.columns; ++i) {
        const glm::dvec2 turning =
            turning_of(wall.strips[(i + sheet.columns - 1) % sheet.columns], wall.strips[i]) /
            radians_per_cell;
        const double within = turning.y + least_cells_round * (shares[i + 1] - shares[i]);
        owed += turning.x + within;
        if (owed < 1) {
            continue;
        }
        const int cells = 1 + static_cast<int>(within);
        for (int cell = 0; cell < cells; ++cell) {
            us.push_back(static_cast<double>(i) + static_cast<double>(cell) / cells);
        }
        owed = within;
    }
    us.push_back(static_cast<double>(sheet.columns));
    const std::size_t each = std::min<std::size_t>(1 + least_cells_along / sheet.rows, 7);
    for (std::size_t i = 0; i <= sheet.rows * each; ++i) {
        const double nudge = i % each == 0 ? 0 : 0.5 - off_centre;
        vs.push_back((static_cast<double>(i) + nudge) / static_cast<double>(each));
    }
}

std::optional<double> SheetGrid::find_fold() const {
    const auto inside = [](std::span<const double> lines, std::size_t i) {
        return std::lerp(lines[i], lines[i + 1 < lines.size() ? i + 1 : i - 1], 0.0731);
    };
    std::vector<glm::dvec3> normals(us.size());  // Of this row so far, and then of the last.
    for (std::size_t j = 0; j < vs.size(); ++j) {
        for (std::size_t i = 0; i < us.size(); ++i) {
            const glm::dvec2 at(inside(us, i), inside(vs, j));
            const glm::dvec3 normal = surface.normal(at);
            std::optional<glm::dvec2> fold;
            if (j > 0) {
                fold = reversal_between(surface, {at.x, inside(vs, j - 1)}, at, normals[i], normal);
            }
            if (i > 0 && !fold) {
                fold = reversal_between(surface, {inside(us, i - 1), at.y}, at, normals[i - 1],
                                        normal);
            }
            if (fold) {
                return fold->y;
            }
            normals[i] = normal;
        }
    }
    return std::nullopt;
}

}  // namespace patchloom::lofting
