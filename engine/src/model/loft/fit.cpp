// Each section is interpolated by a cubic B-spline on knots that all share. Its own points are
// among the sites, each in place of the knot nearest to it; at the other knots it keeps to the
// spline through its points alone. De Boor, "A Practical Guide to Splines", chapter 13.
#include <glm/geometric.hpp>

#include "core/parallel.hpp"
#include "core/size_checks.hpp"
#include "model/loft/columns.hpp"
#include "model/loft/stretch.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/b_spline.hpp"
#include "spline/band_matrix.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

/// Of an outline's length: the twist that pairing its points in order may add. Where the shape
/// changes, points may slip by as much again, up to the second figure.
constexpr double harmless_slip = 0.005;
constexpr double most_slip = 0.02;

/// How much a step between points may grow against the last, beside the mean steps.
constexpr double harmless_unevenness = 1.35;

class CubicSpace {
public:
    CubicSpace(const Columns& columns, bool periodic)
        : spans_(columns.intervals()), periodic_(periodic) {
        const auto last = static_cast<std::ptrdiff_t>(spans_);
        for (std::ptrdiff_t i = -3; i <= last + 3; ++i) {
            knots_.push_back(columns.at(periodic ? i : std::clamp<std::ptrdiff_t>(i, 0, last)));
        }
        for (std::size_t i = 0; i < spans_; ++i) {
            extractions_.push_back(bezier_extraction(knots_, 3, {knot(i), knot(i + 1), i, i + 3}));
        }
    }

    /// Calls take(span, i, point) with each Bézier point in turn. An open one's `slopes` are its
    /// derivatives at the ends.
    template <class Point, class Take>
    void fit(std::span<const double> sites, const std::vector<Point>& points,
             const std::array<Point, 2>& slopes, const Take& take) const {
        const std::size_t size = periodic_ ? spans_ : spans_ + 3;
        BandMatrix matrix(size, 2, periodic_);
        std::vector<Point> values(size);
        for (std::size_t k = periodic_ ? 0 : 1; k < spans_; ++k) {
            add_site(matrix, k, sites[k]);
            values[coefficient(k + 1)] = points[k];
        }
        if (!periodic_) {
            values[0] = points.front();
            values[1] = points.front() + (knot(1) - knot(0)) / 3 * slopes[0];
            values[size - 2] = points.back() - (knot(spans_) - knot(spans_ - 1)) / 3 * slopes[1];
            values[size - 1] = points.back();
            for (const std::size_t known : {std::size_t{0}, std::size_t{1}, size - 2, size - 1}) {
                matrix.add(known, known, 1);
            }
        }
        matrix.factor();
        {
            const Recurrence run(builder_of(points.front()));
            matrix.solve(values);
        }
        for (std::size_t k = 0; k < spans_; ++k) {
            for (std::size_t i = 0; i < 4; ++i) {
                Point point = extractions_[k][4 * i] * values[coefficient(k)];
                for (std::size_t j = 1; j < 4; ++j) {
                    point += extractions_[k][4 * i + j] * values[coefficient(k + j)];
                }
                take(k, i, point);
            }
        }
    }

private:
    [[nodiscard]] double knot(std::size_t i) const { return knots_[i + 3]; }
    [[nodiscard]] std::size_t coefficient(std::size_t i) const {
        return periodic_ ? i % spans_ : i;
    }

    void add_site(BandMatrix& matrix, std::size_t k, double site) const {
        const bool is_early = site < knot(k);
        const std::size_t span = is_early ? (k + spans_ - 1) % spans_ : k;
        const double t = (is_early ? 1 : 0) + (site - knot(k)) / (knot(span + 1) - knot(span));
        std::array<double, 4> weights{};
        bernstein(1 - t, t, weights);
        for (std::size_t j = 0; j < 4; ++j) {
            double value = 0;
            for (std::size_t i = 0; i < 4; ++i) {
                value += weights[i] * extractions_[span][4 * i + j];
            }
            matrix.add(coefficient(k + 1), coefficient(span + j), value);
        }
    }

    std::size_t spans_;
    bool periodic_;
    std::vector<double> knots_;
    std::vector<std::vector<double>> extractions_;
};

struct Marked {
    std::vector<Stretch> stretches;
    std::vector<std::vector<double>> joints{};
    std::vector<std::vector<double>> marks{};  ///< The common parameter, at each joint.
};

Marked marked_by_length(std::vector<Stretch> stretches, bool is_seamless) {
    Marked marked{std::move(stretches)};
    for (const Stretch& stretch : marked.stretches) {
        marked.joints.push_back(stretch.joints(is_seamless));
        marked.marks.push_back(stretch.fractions(marked.joints.back(), stretch.outline->share));
    }
    return marked;
}

/// Seamless stretches, started at the joints that twist them least; none if that is too much.
std::optional<std::vector<Stretch>> seated_on_joints(std::vector<Stretch> stretches) {
    double slip = 0;
    for (Stretch& stretch : stretches) {
        const Ramp& share = stretch.outline->share;
        const double wanted = share(stretch.from) + slip;
        const double joint = std::round(share.inverse(wanted));
        if (&stretch != stretches.data() && std::abs(share(joint) - wanted) > harmless_slip) {
            return std::nullopt;
        }
        slip = share(joint) - share(stretch.from);
        stretch = {stretch.outline, joint, joint + std::round(stretch.to - stretch.from)};
    }
    return stretches;
}

bool is_spaced_like(std::span<const double> marks, std::span<const double> mean) {
    for (std::size_t k = 2; k < marks.size(); ++k) {
        const double growth = (marks[k] - marks[k - 1]) / (marks[k - 1] - marks[k - 2]) *
                              (mean[k - 1] - mean[k - 2]) / (mean[k] - mean[k - 1]);
        if (!(std::max(growth, 1 / growth) <= harmless_unevenness)) {
            return false;
        }
    }
    return true;
}

/// Of an outline's length, whatever their poses and sizes.
double change_of_shape(const Stretch& from, const Stretch& to) {
    constexpr int steps = 8;
    const auto reach = [](const Stretch& stretch, double fraction) {
        const Outline& outline = *stretch.outline;
        return glm::distance(outline.at(stretch.from),
                             outline.at(stretch.place_at(fraction, outline.share))) /
               outline.length;
    };
    double most = 0;
    for (int step = 1; step <= steps; ++step) {
        const double fraction = static_cast<double>(step) / steps;
        most = std::max(most, std::abs(reach(from, fraction) - reach(to, fraction)));
    }
    return most;
}

/// Gives points that were sampled alike their mean parameters, so that they need no more columns.
bool pair_in_order(Marked& marked, bool regardless) {
    const std::size_t count = marked.marks.front().size();
    std::vector<double> mean(count);
    for (const std::vector<double>& marks : marked.marks) {
        if (marks.size() != count) {
            return false;
        }
        std::ranges::transform(mean, marks, mean.begin(), std::plus());
    }
    std::ranges::for_each(mean,
                          [&](double& sum) { sum /= static_cast<double>(marked.marks.size()); });
    for (std::size_t i = 0; i < marked.marks.size() && !regardless; ++i) {
        const Stretch& stretch = marked.stretches[i];
        const double part =
            stretch.outline->share(stretch.to) - stretch.outline->share(stretch.from);
        const std::size_t before = i > 0 ? i - 1 : 0;
        const double slip =
            std::min(harmless_slip + change_of_shape(marked.stretches[before], stretch), most_slip);
        const auto is_near = [&](double a, double b) { return part * std::abs(a - b) <= slip; };
        if (!is_spaced_like(marked.marks[i], mean) ||
            !std::ranges::equal(marked.marks[i], marked.marks[before], is_near)) {
            return false;
        }
    }
    std::ranges::fill(marked.marks, mean);
    return true;
}

Marked mark(std::span<const Stretch> given, bool is_seamless, bool by_index) {
    const std::vector<Stretch> stretches(given.begin(), given.end());
    if (const auto seated = is_seamless ? seated_on_joints(stretches) : std::nullopt) {
        if (Marked marked = marked_by_length(*seated, true); pair_in_order(marked, by_index)) {
            return marked;
        }
    }
    Marked marked = marked_by_length(stretches, is_seamless);
    if (!is_seamless) {
        pair_in_order(marked, by_index);
    }
    return marked;
}

/// By the common parameter, between the two sites nearest that end.
template <class Point>
Point slope_at(const Stretch& stretch, double end, double next, double parameter_step) {
    const Outline& outline = *stretch.outline;
    const double joint = end == stretch.from ? std::floor(end) : std::ceil(end) - 1;
    const double width = outline.share(joint + 1) - outline.share(joint);
    if (stretch.to <= stretch.from || !(width > 0)) {
        return {};
    }
    const std::size_t span = outline.locate(joint).first;
    const double pace = (outline.share(next) - outline.share(end)) / width / parameter_step;
    if constexpr (is_stencil<Point>) {
        return derivative_at(outline.stencils[span], end - joint) * pace;
    } else {
        return outline.spans[span].sample(end - joint).first * pace;
    }
}

constexpr double column_slack = 1.0 / 3;

/// Those to try, in order. The last has room for every point, and the others may miss one.
std::vector<Columns> columns_for(const Marked& marked, bool is_seamless) {
    const Columns sure(marked.marks, is_seamless, column_slack);
    std::vector<Columns> tries;
    if (!is_seamless && !marked.stretches[0].is_traced()) {
        double spans = 1;
        for (const Stretch& stretch : marked.stretches) {
            spans = std::max(spans, stretch.to - stretch.from);
        }
        const auto most = static_cast<std::size_t>(std::ceil(spans));
        const std::size_t first =
            std::max(most_intervals(marked.marks), static_cast<std::size_t>(2 * spans));
        for (std::size_t count = first; sure.intervals() > std::max(count, crowded_columns * most);
             count += (count + 1) / 2) {
            tries.emplace_back(marked.marks, count, Columns::Crowding::skip);
        }
    }
    tries.push_back(sure);
    return tries;
}

/// Whether each section passes through its points, as closely as the finest tolerance can tell.
bool meets_all_points(const Marked& marked, const Columns& columns, std::span<const Strip> strips) {
    const auto last = static_cast<std::ptrdiff_t>(columns.intervals());
    BezierCurve span;
    for (std::size_t row = 0; row < marked.stretches.size(); ++row) {
        const Outline& outline = *marked.stretches[row].outline;
        for (std::size_t k = 0; k < marked.marks[row].size(); ++k) {
            const double mark = marked.marks[row][k];
            const std::ptrdiff_t near = columns.nearest(mark);
            const std::ptrdiff_t i =
                std::clamp<std::ptrdiff_t>(near - (mark < columns.at(near) ? 1 : 0), 0, last - 1);
            span.assign(strips[i].row(row).begin(), strips[i].row(row).end());
            const double t = (mark - columns.at(i)) / (columns.at(i + 1) - columns.at(i));
            const CurvePoint at = evaluate_in_place(span, t);
            const glm::dvec3 miss = at.position - outline.at(marked.joints[row][k]);
            if (!(glm::length(across(miss, unit_or_zero(at.derivative))) <=
                  limits::min_tolerance * outline.length)) {
                return false;
            }
        }
    }
    return true;
}

std::vector<Strip> fit_on(const Columns& columns, const Marked& marked, bool is_seamless) {
    const std::span<const Stretch> stretches = marked.stretches;
    const std::size_t last = columns.intervals();
    check_model_size(last * (stretches.size() - 1), 0);
    const CubicSpace space(columns, is_seamless);
    std::vector<Strip> strips(last, Strip(4, stretches.size()));

    const auto fit_row = [&](std::size_t row) {
        const Stretch& stretch = marked.stretches[row];
        const Outline& outline = *stretch.outline;
        const std::vector<double>& marks = marked.marks[row];
        const std::vector<double> sites = columns.deal(
            marks, [&](std::size_t k, double turns) { return marks[k] + turns; }, std::identity());
        const std::vector<double> places = columns.deal(
            marks, [&](std::size_t k, double /*turns*/) { return marked.joints[row][k]; },
            [&](double site) { return stretch.place_at(site, outline.share); });
        const auto fit = [&](const auto& point_at, const auto& take) {
            using Point = decltype(point_at(0.0));
            std::vector<Point> points(places.size());
            std::ranges::transform(places, points.begin(), point_at);
            space.fit(sites, points,
                      {slope_at<Point>(stretch, stretch.from, places[1], sites[1] - sites[0]),
                       slope_at<Point>(stretch, stretch.to, places[last - 1],
                                       sites[last - 1] - sites[last])},
                      take);
        };
        fit([&](double at) { return outline.at(at); },
            [&](std::size_t k, std::size_t i, const glm::dvec3& point) {
                strips[k].row(row)[i] = lifted(point, 1);
            });
        if (stretch.is_traced()) {
            fit([&](double at) { return outline.stencil_at(at); },
                [&](std::size_t k, std::size_t /*i*/, const Stencil& point) {
                    strips[k].stencils.push_back(point);
                });
        }
    };
    constexpr std::size_t spans_per_task = 1024;
    const unsigned threads = stretches.front().is_traced() ? 1 : 0;  // Stencils come in order.
    parallel_for(stretches.size(), 1 + spans_per_task / last, threads,
                 [&](std::size_t from, std::size_t to) {
                     for (std::size_t row = from; row < to; ++row) {
                         fit_row(row);
                     }
                 });
    return strips;
}

}  // namespace

Columns columns_to_fit(std::span<const Stretch> stretches, bool is_seamless, bool by_index) {
    return columns_for(mark(stretches, is_seamless, by_index), is_seamless).front();
}

std::vector<Strip> fit_alike(std::span<const Stretch> stretches, bool is_seamless, bool by_index) {
    const Marked marked = mark(stretches, is_seamless, by_index);
    const std::vector<Columns> tries = columns_for(marked, is_seamless);
    for (const Columns& columns : std::span(tries).first(tries.size() - 1)) {
        if (std::vector<Strip> strips = fit_on(columns, marked, is_seamless);
            meets_all_points(marked, columns, strips)) {
            return strips;
        }
    }
    return fit_on(tries.back(), marked, is_seamless);
}

}  // namespace patchloom::lofting
