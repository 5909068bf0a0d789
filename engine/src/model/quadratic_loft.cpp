// On the grid P, the secondary points A are the quadratic spline's middles along each row, B those
// down each column of P, and C those down each column of A. Cell (i,j) is the Bézier patch
//
//     P[i][j]     A[i][j]     P[i][j+1]
//     B[i][j]     C[i][j]     B[i][j+1]
//     P[i+1][j]   A[i+1][j]   P[i+1][j+1]
#include <algorithm>

#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/cell_domain.hpp"
#include "model/loft/stack.hpp"
#include "patch/deformable_builder.hpp"
#include "spline/quadratic_spline.hpp"

namespace patchloom {
namespace {

constexpr double rounding = 1e-9;  // Of the model's size.

using lofting::section_name;
using Splines = std::vector<QuadraticSpline>;

/// The control points of all the cells, by columns: P's and B's, then A's and C's, and so on.
template <class Point>
std::vector<std::vector<Point>> lattice_through(const std::vector<std::vector<Point>>& sections) {
    const auto with_middles = [](const std::vector<Point>& points) {
        const std::vector<Point> middles = quadratic_middles(points);
        std::vector<Point> both(points.size() + middles.size());
        for (std::size_t k = 0; k < both.size(); ++k) {
            both[k] = (k % 2 == 0 ? points : middles)[k / 2];
        }
        return both;
    };
    std::vector<std::vector<Point>> columns(2 * sections.front().size() - 1);
    for (const std::vector<Point>& section : sections) {
        const std::vector<Point> row = with_middles(section);
        for (std::size_t j = 0; j < row.size(); ++j) {
            columns[j].push_back(row[j]);
        }
    }
    std::ranges::transform(columns, columns.begin(), with_middles);
    return columns;
}

/// Calls take(net, domain) for each, by rows.
template <class Point, class Take>
void for_each_cell(const std::vector<std::vector<Point>>& lattice, const Take& take) {
    const std::size_t spans_u = lattice.size() / 2;
    const std::size_t spans_v = lattice.front().size() / 2;
    for (std::size_t i = 0; i < spans_v; ++i) {
        for (std::size_t j = 0; j < spans_u; ++j) {
            std::vector<Point> net(9);
            for (std::size_t k = 0; k < net.size(); ++k) {
                net[k] = lattice[2 * j + k % 3][2 * i + k / 3];
            }
            take(std::move(net), cell_domain(j, i, spans_u, spans_v));
        }
    }
}

/// The farthest that resampling moved a point of the curve, sampled in each new span.
double reshaping(const QuadraticSpline& before, const QuadraticSpline& after) {
    constexpr std::size_t samples_per_span = 8;
    const std::size_t samples = samples_per_span * after.middles().size();
    double farthest = 0;
    for (std::size_t i = 0; i < samples; ++i) {
        const auto point = [&](const QuadraticSpline& spline) {
            return spline.at(static_cast<double>(i * spline.middles().size()) /
                             static_cast<double>(samples));
        };
        farthest = std::max(farthest, glm::distance(point(before), point(after)));
    }
    return farthest;
}

void warn_of_reshaping(std::span<const Section> sections, const Splines& rows, double noise,
                       std::vector<std::string>& warnings) {
    std::size_t changed = 0;
    std::size_t worst = 0;
    double farthest = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (sections[i].points.size() == rows[i].points().size()) {
            continue;
        }
        const double moved = reshaping(QuadraticSpline(sections[i].points), rows[i]);
        changed += moved > noise ? 1 : 0;
        if (moved > farthest) {
            farthest = moved;
            worst = i;
        }
    }
    if (changed > 0) {
        warnings.push_back(fmt::format(
            "resampling to {} points changed the shape of {} of the sections, by up to {:.3g} "
            "(section {})",
            rows.front().points().size(), changed, farthest, section_name(sections, worst)));
    }
}

void warn_of_ringing(std::span<const Section> sections, const Splines& rows, const Splines& columns,
                     double noise, std::vector<std::string>& warnings) {
    const Ringing along = worst_ringing(rows, noise);
    const Ringing across = worst_ringing(columns, noise);
    if (along.height == 0 && across.height == 0) {
        return;
    }
    const std::string place =
        along.height >= across.height
            ? fmt::format("along section {}", section_name(sections, along.spline))
            : fmt::format("between sections {} and {}", section_name(sections, across.span),
                          section_name(sections, across.span + 1));
    warnings.push_back(ringing_warning(std::max(along.height, across.height), place));
}

/// Each has as many points as the longest.
std::vector<std::vector<glm::dvec3>> resampled(std::span<const Section> sections) {
    if (sections.size() < 2) {
        fail(ErrorCode::invalid_input, "a loft needs at least two sections, not {}",
             sections.size());
    }
    std::size_t longest = 0;
    for (std::size_t i = 0; i < sections.size(); ++i) {
        if (!sections[i].holes.empty() || !sections[i].curves.empty()) {
            fail(ErrorCode::invalid_input,
                 "section {} has holes or curves, which need a loft that matches sections",
                 section_name(sections, i));
        }
        if (sections[i].points.empty()) {
            fail(ErrorCode::invalid_input, "section {} has no points", section_name(sections, i));
        }
        longest = std::max(longest, sections[i].points.size());
    }
    if (longest < 2) {
        fail(ErrorCode::invalid_input,
             "each section is a single point; at least one needs two points or more");
    }
    const std::size_t cell_count = (longest - 1) * (sections.size() - 1);
    check_model_size(cell_count, 9 * cell_count);
    std::vector<std::vector<glm::dvec3>> rows;
    for (const Section& section : sections) {
        rows.push_back(quadratic_samples(section.points, longest));
    }
    return rows;
}

std::vector<std::string> warnings_about(std::span<const Section> sections,
                                        const std::vector<std::vector<glm::dvec3>>& points,
                                        const PatchSet& set) {
    const Splines rows(points.begin(), points.end());
    Splines columns;  // Of P and of A, interleaved.
    for (std::size_t j = 0; j + 1 < 2 * points.front().size(); ++j) {
        std::vector<glm::dvec3> column;
        column.reserve(rows.size());
        for (const QuadraticSpline& row : rows) {
            column.push_back((j % 2 == 0 ? row.points() : row.middles())[j / 2]);
        }
        columns.emplace_back(std::move(column));
    }
    std::vector<std::string> warnings;
    const double noise = rounding * set.bounds().diagonal();
    warn_of_reshaping(sections, rows, noise, warnings);
    warn_of_ringing(sections, rows, columns, noise, warnings);
    return warnings;
}

}  // namespace

Result<PatchSet> quadratic_loft(std::span<const Section> sections) {
    return guarded<PatchSet>([&]() -> Result<PatchSet> {
        const std::vector<std::vector<glm::dvec3>> rows = resampled(sections);
        std::vector<BezierPatch> cells;
        cells.reserve(rows.size() * rows.front().size());
        for_each_cell(lattice_through(rows),
                      [&](std::vector<glm::dvec3> net, const Domain& domain) {
                          cells.push_back({2, 2, std::move(net), domain});
                      });
        PatchSet set = value_or_fail(PatchSet::create(cells));
        std::vector<std::string> warnings = warnings_about(sections, rows, set);
        return {std::move(set), std::move(warnings)};
    });
}

Result<Deformable> deformable_quadratic_loft(std::span<const Section> sections,
                                             const DeformOptions& options) {
    return guarded<Deformable>([&]() -> Result<Deformable> {
        const std::vector<std::vector<glm::dvec3>> at_rest = resampled(sections);
        ListedPoints listed;
        std::ranges::for_each(sections, [&](const Section& own) { listed.add(own.points); });
        DeformableBuilder builder(listed, options);
        std::vector<std::vector<Stencil>> rows;
        std::size_t first = 0;
        for (const Section& section : sections) {
            rows.push_back(quadratic_samples(builder.points(first, section.points.size()),
                                             at_rest.front().size()));
            first += section.points.size();
        }
        for_each_cell(lattice_through(rows),
                      [&](const std::vector<Stencil>& net, const Domain& domain) {
                          builder.add_patch(2, 2, net, domain);
                      });
        const Deformable model = value_or_fail(std::move(builder).join());
        return {model, warnings_about(sections, at_rest, *model.rest())};
    });
}

}  // namespace patchloom
