#include "brep/curve_fit.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "core/failure.hpp"
#include "spline/polynomial.hpp"

namespace patchloom::brep {
namespace {

constexpr std::size_t fit_degree = 5;

/// A piece passes through the even ones, and is checked at the odd.
constexpr std::size_t sample_count = 2 * fit_degree + 1;

/// Eleven samples are trusted to see what happens within this many of the joints' spans.
constexpr std::size_t most_spans = 4;

/// Halvings within one span. The turn beside a pole that an edge all but touches takes twelve.
constexpr int most_halvings = 14;

/// For each span, on average. Noise would otherwise double the pieces at every depth.
constexpr std::size_t most_fitted_pieces = 48;

struct Tables {
    Tables() {
        std::array<double, fit_degree + 1> nodes{};
        for (std::size_t i = 0; i < sample_count; ++i) {
            places[i] =
                (1 - std::cos(std::numbers::pi * static_cast<double>(i) / (2 * fit_degree))) / 2;
            nodes[i / 2] = places[i - i % 2];
            bernstein(1 - places[i], places[i], at_places[i]);
        }
        for (std::size_t k = 0; k <= fit_degree; ++k) {
            BezierCurve one_at_node(fit_degree + 1, Homogeneous(0));
            one_at_node[k].x = 1;
            const BezierCurve cardinal = NewtonPolynomial(nodes, one_at_node).part(0, 1);
            std::ranges::transform(cardinal, of_nodes[k].begin(),
                                   [](const auto& p) { return p.x; });
        }
    }

    std::array<double, sample_count> places{};
    std::array<std::array<double, fit_degree + 1>, sample_count> at_places{};
    std::array<std::array<double, fit_degree + 1>, fit_degree + 1> of_nodes{};
};

bool is_within(const glm::dvec3& value, const FitSample& sample) {
    return glm::all(glm::lessThanEqual(glm::abs(value - sample.value), sample.tolerance));
}

class CurveFitter {
public:
    CurveFitter(const std::function<FitSample(double)>& at, std::span<const double> joints)
        : at_(at),
          breaks_{joints.front()},
          first_(at(joints.front())),
          last_(at(joints.back())),
          length_(joints.back() - joints.front()),
          budget_(most_fitted_pieces * joints.size()) {
        fit_between(joints, first_, last_);
    }

    TrimmedCurve finish() && {
        const glm::dvec3 level = glm::clamp((first_.value + last_.value) / 2.0,
                                            glm::min(highest_low_, lowest_high_), lowest_high_);
        const glm::bvec3 is_level = glm::lessThanEqual(highest_low_, lowest_high_);
        if (is_straight_) {
            return TrimmedCurve::segment(glm::mix(first_.value, level, is_level),
                                         glm::mix(last_.value, level, is_level), breaks_.front(),
                                         breaks_.back());
        }
        for (Bezier& span : spans_) {
            for (glm::dvec3& point : span.points) {
                point = glm::mix(point, level, is_level);
            }
        }
        return TrimmedCurve(value_or_fail(Curve::create(std::move(spans_), std::move(breaks_))));
    }

private:
    void fit_between(std::span<const double> joints, const FitSample& from, const FitSample& to,
                     int depth = 0) {
        if (joints.size() <= most_spans + 1 &&
            add_piece(joints.front(), joints.back(), from, to,
                      depth >= most_halvings || spans_.size() >= budget_ ||
                          joints.back() - joints.front() < 1e-9 * length_)) {
            return;
        }
        const std::array halves{joints.front(), (joints.front() + joints.back()) / 2,
                                joints.back()};
        const std::span<const double> all = joints.size() > 2 ? joints : halves;
        const FitSample middle = at_(all[all.size() / 2]);
        const int deeper = joints.size() > 2 ? 0 : depth + 1;
        fit_between(all.first(all.size() / 2 + 1), from, middle, deeper);
        fit_between(all.subspan(all.size() / 2), middle, to, deeper);
    }

    bool add_piece(double start, double end, const FitSample& from, const FitSample& to,
                   bool must_do) {
        static const Tables tables;
        std::array<FitSample, sample_count> samples{from};
        samples.back() = to;
        std::array<glm::dvec3, fit_degree + 1> arms{};  // From the first point.
        for (std::size_t i = 2; i < sample_count; i += 2) {
            samples[i] = i + 1 < sample_count ? at_(std::lerp(start, end, tables.places[i])) : to;
            for (std::size_t k = 1; k <= fit_degree; ++k) {
                arms[k] += tables.of_nodes[i / 2][k] * (samples[i].value - from.value);
            }
        }
        // From the middle, which is the likeliest to be off.
        for (const std::size_t i : {5, 3, 7, 1, 9}) {
            samples[i] = at_(std::lerp(start, end, tables.places[i]));
            glm::dvec3 found = from.value;
            for (std::size_t k = 1; k <= fit_degree; ++k) {
                found += tables.at_places[i][k] * arms[k];
            }
            if (!must_do && !is_within(found, samples[i])) {
                return false;
            }
        }
        for (std::size_t i = 0; i < sample_count; ++i) {
            const double share = (std::lerp(start, end, tables.places[i]) - breaks_[0]) / length_;
            is_straight_ &= is_within(glm::mix(first_.value, last_.value, share), samples[i]);
            highest_low_ = glm::max(highest_low_, samples[i].value - samples[i].tolerance);
            lowest_high_ = glm::min(lowest_high_, samples[i].value + samples[i].tolerance);
        }
        std::vector<glm::dvec3>& points = spans_.emplace_back().points;
        points.resize(fit_degree + 1, to.value);
        std::transform(arms.begin(), arms.end() - 1, points.begin(),
                       [&](const glm::dvec3& arm) { return from.value + arm; });
        breaks_.push_back(end);
        return true;
    }

    const std::function<FitSample(double)>& at_;
    std::vector<Bezier> spans_;
    std::vector<double> breaks_;
    FitSample first_;
    FitSample last_;
    double length_;
    std::size_t budget_;
    bool is_straight_ = true;

    // A coordinate is constant if one value lies within every sample's tolerance.
    glm::dvec3 highest_low_{-std::numeric_limits<double>::infinity()};
    glm::dvec3 lowest_high_{std::numeric_limits<double>::infinity()};
};

}  // namespace

TrimmedCurve fit_curve(const std::function<FitSample(double)>& at, std::span<const double> joints) {
    return CurveFitter(at, joints).finish();
}

}  // namespace patchloom::brep
