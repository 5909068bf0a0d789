#include "model/loft/stretch.hpp"

#include <numeric>

#include "core/size_checks.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::lofting {
namespace {

/// The span that holds two places, and their parameters in it.
struct SpanPart {
    SpanPart(const Outline& outline, double first, double last) {
        const auto [index, middle] = outline.locate((first + last) / 2);
        const double joint = std::round((first + last) / 2 - middle);
        span = index;
        from = std::max(first - joint, 0.0);
        to = std::min(last - joint, 1.0);
    }

    std::size_t span = 0;
    double from = 0;
    double to = 1;
};

BezierCurve span_between(const Outline& outline, double from, double to) {
    if (to <= from) {
        return BezierCurve(2, lifted(outline.at(from), 1));
    }
    const SpanPart part(outline, from, to);
    BezierCurve span = homogeneous_of(outline.spans[part.span], glm::dvec3(0));
    restrict_to(span, part.from, part.to);
    standardise(span);
    return span;
}

/// Adds the same span as a row of the strip's stencils.
void trace_between(const Outline& outline, double from, double to, Strip& strip) {
    std::vector<Stencil> span(2, outline.stencil_at(from));
    if (from < to) {
        const SpanPart part(outline, from, to);
        span = outline.stencils[part.span];
        restrict_to(span, part.from, part.to);
    }
    while (span.size() < strip.order) {
        span = elevate_degree(span);
    }
    std::ranges::move(span, std::back_inserter(strip.stencils));
}

Strip strip_of(std::vector<BezierCurve> spans) {
    Strip strip(std::ranges::max_element(spans, {}, &BezierCurve::size)->size(), spans.size());
    for (std::size_t row = 0; row < spans.size(); ++row) {
        while (spans[row].size() < strip.order) {
            spans[row] = elevate_degree(spans[row]);
        }
        std::ranges::copy(spans[row], strip.row(row).begin());
    }
    return strip;
}

bool is_rational(const Stretch& stretch) {
    return stretch.outline->is_exact &&
           std::ranges::any_of(stretch.outline->spans,
                               [](const Bezier& span) { return !span.weights.empty(); });
}

/// Of a panel, and those that it runs into round a closed loft, in that order.
std::vector<Stretch> stretches_of(std::span<const Outline> outlines, const Panels& panels,
                                  std::size_t first) {
    std::vector<Stretch> stretches;
    std::size_t panel = first;
    do {
        for (std::size_t i = 0; i < outlines.size(); ++i) {
            stretches.push_back({&outlines[i], panels.cuts[i][panel], panels.cuts[i][panel + 1]});
        }
        panel = (panel + panels.shift) % panels.count();
    } while (panel != first);
    return stretches;
}

/// The joints of every stretch, and the columns that serve them all.
struct Cutting {
    Cutting(std::span<const Stretch> stretches, bool paired_by_index)
        : by_index(paired_by_index), by_length(std::ranges::any_of(stretches, is_rational)) {
        std::size_t mark_count = 0;
        for (const Stretch& stretch : stretches) {
            joints.push_back(stretch.joints());
            marks.push_back(stretch.fractions(joints.back(), measure_of(stretch)));
            mark_count += marks.back().size() - 2;
        }
        constexpr std::size_t affordable = 2048;
        slack = mark_count <= affordable ? 0.01 : 1.0 / 3;
    }

    [[nodiscard]] const Ramp& measure_of(const Stretch& stretch) const {
        return by_index    ? counting
               : by_length ? stretch.outline->share
                           : stretch.outline->parameter;
    }
    [[nodiscard]] Columns columns() const { return {marks, false, slack}; }

    bool by_index;
    bool by_length;  ///< Arcs of one angle have the same weights, so circles make an exact cone.
    Ramp counting{.periodic = true};
    std::vector<std::vector<double>> joints;
    std::vector<std::vector<double>> marks;
    double slack;
};

bool are_empty(std::span<const Stretch> stretches) {
    return std::ranges::all_of(stretches, [](const Stretch& s) { return s.to <= s.from; });
}

bool are_to_be_cut(std::span<const Stretch> stretches) {
    const auto is_exact = [](const Stretch& stretch) { return stretch.outline->is_exact; };
    const auto is_one_span = [](const Stretch& s) { return s.to <= std::floor(s.from) + 1; };
    return std::ranges::any_of(stretches, is_exact) || std::ranges::all_of(stretches, is_one_span);
}

std::vector<Strip> strips_of(std::span<const Stretch> stretches, bool is_seamless, bool by_index) {
    if (are_empty(stretches)) {
        return {};
    }
    return are_to_be_cut(stretches) ? cut_alike(stretches, by_index)
                                    : fit_alike(stretches, is_seamless, by_index);
}

/// Counts the patches before any is made, unless they would fit with a column for every joint.
void check_wall_size(std::span<const Outline> outlines, const Panels& panels, bool by_index) {
    std::uint64_t joints = panels.count();
    std::ranges::for_each(outlines, [&](const Outline& one) { joints += one.spans.size(); });
    if (joints * outlines.size() <= limits::current(limits::Kind::patches)) {
        return;
    }
    std::uint64_t patches = 0;
    for (std::size_t first = 0; first < std::gcd(panels.shift, panels.count()); ++first) {
        const std::vector<Stretch> stretches = stretches_of(outlines, panels, first);
        if (!are_empty(stretches)) {
            const Columns columns = are_to_be_cut(stretches)
                                        ? Cutting(stretches, by_index).columns()
                                        : columns_to_fit(stretches, panels.is_seamless, by_index);
            patches += columns.intervals() * (stretches.size() - 1);
        }
    }
    check_model_size(patches, 0);
}

}  // namespace

std::vector<double> Stretch::joints(bool is_seamless) const {
    if (is_seamless) {
        std::vector<double> places(outline->spans.size());
        std::iota(places.begin(), places.end(), std::ceil(from));
        return places;
    }
    std::vector<double> places{from};
    while (std::floor(places.back()) + 1 < to) {
        places.push_back(std::floor(places.back()) + 1);
    }
    places.push_back(to);
    return places;
}

std::vector<double> Stretch::fractions(std::span<const double> places, const Ramp& measure) const {
    const double start = measure(from);
    const double whole = measure(to) - start;
    std::vector<double> result(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
        result[i] = whole > 0 ? (measure(places[i]) - start) / whole
                              : static_cast<double>(i) / static_cast<double>(places.size() - 1);
    }
    return result;
}

std::vector<Strip> cut_alike(std::span<const Stretch> stretches, bool by_index) {
    const Cutting cutting(stretches, by_index);
    const Columns columns = cutting.columns();
    check_model_size(columns.intervals() * (stretches.size() - 1), 0);

    std::vector<std::vector<BezierCurve>> spans(columns.intervals());
    std::vector<std::vector<double>> all_cuts(stretches.size());
    for (std::size_t i = 0; i < stretches.size(); ++i) {
        const Stretch& stretch = stretches[i];
        std::vector<double>& cuts = all_cuts[i];
        cuts = columns.deal(
            cutting.marks[i],
            [&](std::size_t mark, double /*turns*/) { return cutting.joints[i][mark]; },
            [&](double fraction) {
                return std::clamp(stretch.place_at(fraction, cutting.measure_of(stretch)),
                                  stretch.from, stretch.to);
            });
        for (std::size_t k = 0; k < spans.size(); ++k) {
            spans[k].push_back(span_between(*stretch.outline, cuts[k], cuts[k + 1]));
        }
    }
    std::vector<Strip> strips;
    strips.reserve(spans.size());
    for (std::vector<BezierCurve>& column : spans) {
        strips.push_back(strip_of(std::move(column)));
    }
    for (std::size_t i = 0; i < stretches.size() && stretches[i].is_traced(); ++i) {
        for (std::size_t k = 0; k < strips.size(); ++k) {
            trace_between(*stretches[i].outline, all_cuts[i][k], all_cuts[i][k + 1], strips[k]);
        }
    }
    return strips;
}

Wall wall_of(std::span<const Outline> outlines, const Panels& panels, bool by_index) {
    check_wall_size(outlines, panels, by_index);
    std::vector<std::vector<Strip>> of_panels(panels.count());
    for (std::size_t first = 0; first < std::gcd(panels.shift, panels.count()); ++first) {
        const std::vector<Stretch> stretches = stretches_of(outlines, panels, first);
        for (const Strip& long_strip : strips_of(stretches, panels.is_seamless, by_index)) {
            for (std::size_t lap = 0; lap * outlines.size() < stretches.size(); ++lap) {
                Strip& strip =
                    of_panels[(first + lap * panels.shift) % panels.count()].emplace_back(
                        long_strip.order, outlines.size());
                std::copy_n(long_strip.row(lap * outlines.size()).data(), strip.points.size(),
                            strip.points.begin());
                if (!long_strip.stencils.empty()) {
                    std::copy_n(&long_strip.stencils[lap * strip.points.size()],
                                strip.points.size(), std::back_inserter(strip.stencils));
                }
            }
        }
    }
    Wall wall{.is_loop = outlines.front().is_loop()};
    for (std::size_t panel = 0; panel < panels.count(); ++panel) {
        wall.shift += panel < panels.shift ? of_panels[panel].size() : 0;
        std::ranges::move(of_panels[panel], std::back_inserter(wall.strips));
    }
    check_model_size(wall.strips.size() * (outlines.size() - 1), 0);
    return wall;
}

}  // namespace patchloom::lofting
