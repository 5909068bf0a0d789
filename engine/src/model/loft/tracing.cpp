#include "model/loft/tracing.hpp"

#include <algorithm>

#include "spline/cubic_spline.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

/// In the parameter of a spline through points, which is its chord.
double width_of(const Bezier& span) {
    return glm::distance(span.points.front(), span.points.back());
}

/// Whether two spans are parts of one spline. Outline::corners cannot say, since it also marks the
/// smooth joints that are pinned or repeated.
bool runs_on(const Bezier& before, const Bezier& after) {
    if (before.degree() != 3 || after.degree() != 3) {
        return false;
    }
    constexpr double rounding = 1e-7;
    const CurveSample a = before.sample(1);
    const CurveSample b = after.sample(0);
    const glm::dvec2 widths(width_of(before), width_of(after));
    return glm::distance(a.first / widths.x, b.first / widths.y) < rounding &&
           glm::distance(a.second / (widths.x * widths.x), b.second / (widths.y * widths.y)) <
               rounding / std::min(widths.x, widths.y);
}

/// As interpolate() joins the points of those spans.
void trace_spline(Outline& outline, std::span<const std::size_t> run, bool is_periodic,
                  const SectionStencils& points) {
    std::vector<double> widths;
    std::vector<Stencil> values;
    for (const std::size_t span : run) {
        widths.push_back(width_of(outline.spans[span]));
        values.push_back(points.at(outline.spans[span].points.front()));
    }
    if (!is_periodic) {
        values.push_back(points.at(outline.spans[run.back()].points.back()));
    }
    const std::vector<Stencil> slopes = CubicSpline(widths, is_periodic).slopes(values);
    for (std::size_t i = 0; i < run.size(); ++i) {
        const std::size_t next = (i + 1) % values.size();
        outline.stencils[run[i]] = {values[i], values[i] + widths[i] / 3 * slopes[i],
                                    values[next] - widths[i] / 3 * slopes[next], values[next]};
    }
}

}  // namespace

void trace_outline(Outline& outline, const SectionStencils& points) {
    outline.stencils.resize(outline.spans.size());
    std::vector<std::size_t> spans;  // That have a length.
    for (std::size_t i = 0; i < outline.spans.size(); ++i) {
        const Bezier& span = outline.spans[i];
        outline.stencils[i] = {points.at(span.points.front()), points.at(span.points.back())};
        if (width_of(span) > 0) {
            spans.push_back(i);
        }
    }
    const auto starts_run = [&](std::size_t k) {
        const std::size_t before = spans[(k + spans.size() - 1) % spans.size()];
        return (k == 0 && !outline.is_loop()) ||
               (outline.corners[spans[k]] &&
                !runs_on(outline.spans[before], outline.spans[spans[k]]));
    };
    std::size_t first = 0;
    while (first < spans.size() && !starts_run(first)) {
        ++first;
    }
    std::vector<std::size_t> run;
    for (std::size_t k = first; k < first + spans.size(); ++k) {
        run.push_back(spans[k % spans.size()]);
        if (k + 1 == first + spans.size() || starts_run((k + 1) % spans.size())) {
            if (outline.spans[run.front()].degree() == 3) {
                trace_spline(outline, run, first == spans.size(), points);
            }
            run.clear();
        }
    }
}

void trace_tips(Wall& wall, const Stack& stack, std::span<const SectionStencils> sections) {
    for (std::size_t row = 0; row < wall.rows(); ++row) {
        if (!stack.is_tip(row)) {
            continue;
        }
        const std::vector<Bezier>& tip = stack.outlines[row].front().spans;
        const glm::dvec3& start = tip.front().points.front();
        const glm::dvec3& end = tip.back().points.back();
        for (Strip& strip : wall.strips) {
            std::vector<Stencil> own;
            for (const Homogeneous& point : strip.row(row)) {
                const double share = start == end
                                         ? 0
                                         : glm::dot(projected(point) - start, end - start) /
                                               squared_length(end - start);
                own.push_back(kept(blend(sections[row].at(start), sections[row].at(end), share)));
            }
            strip.stencils.insert(
                strip.stencils.begin() + static_cast<std::ptrdiff_t>(row * strip.order),
                own.begin(), own.end());
        }
    }
}

}  // namespace patchloom::lofting
