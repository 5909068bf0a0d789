#include "spline/trimmed_curve.hpp"

#include <algorithm>
#include <numbers>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "spline/proximity.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

/// A part may go round no more often than this, so that a broken file cannot ask for any number.
constexpr double most_periods = 1e4;

/// Horner's rule for Bernstein's form, from the nearer end so that both ends are exact.
glm::dvec3 position_on(const Bezier& span, double t) {
    const std::size_t n = span.degree();
    const bool from_end = t > 0.5;
    const double ratio = from_end ? (1 - t) / t : t / (1 - t);
    const glm::dvec3& anchor = span.points[from_end ? n : 0];
    glm::dvec3 sum(0);
    double total = span.weights.empty() ? 1 : span.weights[from_end ? n : 0];
    double term = 1;
    for (std::size_t i = 1; i <= n; ++i) {
        const std::size_t k = from_end ? n - i : i;
        term *= ratio * (static_cast<double>(n - i + 1) / static_cast<double>(i));
        const double share = span.weights.empty() ? term : term * span.weights[k];
        sum += share * (span.points[k] - anchor);
        total += share;
    }
    return anchor + sum / total;
}

struct Approach {
    double t = 0;
    double squared_distance = std::numeric_limits<double>::infinity();
};

/// The best of a few samples between two parameters, and then Gauss-Newton steps.
void approach(const TrimmedCurve& curve, const glm::dvec3& point, double from, double to,
              int samples, Approach& best) {
    constexpr int most_steps = 24;
    Approach near;
    const auto try_at = [&](double t) {
        const double distance = squared_length(curve.at(t) - point);
        const bool is_better = distance < near.squared_distance;
        near = is_better ? Approach{t, distance} : near;
        return is_better;
    };
    for (int i = 0; i <= samples; ++i) {
        try_at(std::lerp(from, to, static_cast<double>(i) / samples));
    }
    double damping = 1;
    for (int step = 0; step < most_steps; ++step) {
        const CurvePoint at = curve.evaluate(near.t);
        const double move =
            damping * glm::dot(point - at.position, at.derivative) / squared_length(at.derivative);
        const double next = std::clamp(near.t + move, from, to);
        if (!(std::abs(next - near.t) > 1e-12 * (to - from))) {
            break;
        }
        damping = try_at(next) ? 1 : damping / 4;
    }
    best = near.squared_distance < best.squared_distance ? near : best;
}

double squared_distance_to_net(const Bezier& span, const glm::dvec3& point) {
    Extent box;
    std::ranges::for_each(span.points, [&](const glm::dvec3& corner) { box.add(corner); });
    return squared_length(point - glm::clamp(point, box.min, box.max));
}

Curve curve_through(std::vector<Bezier> spans, std::vector<double> breaks) {
    for (std::size_t i = 1; i < spans.size(); ++i) {
        spans[i].points.front() = spans[i - 1].points.back();
    }
    return value_or_fail(Curve::create(std::move(spans), std::move(breaks)));
}

}  // namespace

double ArcParameter::of_angle(double angle) const {
    if (step == 0) {
        return angle;
    }
    const double middle = from + step * (std::floor((angle - from) / step) + 0.5);
    return middle + step / 2 * std::tan((angle - middle) / 2) / std::tan(step / 4);
}

double ArcParameter::to_angle(double parameter) const {
    if (step == 0) {
        return parameter;
    }
    const double middle = from + step * (std::floor((parameter - from) / step) + 0.5);
    return middle + 2 * std::atan((parameter - middle) / (step / 2) * std::tan(step / 4));
}

TrimmedCurve::TrimmedCurve(Curve spline) {
    const Bezier& first = spline.spans().front();
    if (spline.spans().size() == 1 && first.degree() == 1 && first.weights.empty()) {
        *this = segment(first.points[0], first.points[1], spline.start(), spline.end());
        return;
    }
    kind_ = Kind::spline;
    from_ = spline.start();
    to_ = spline.end();
    spline_ = std::make_shared<const Curve>(std::move(spline));
}

TrimmedCurve TrimmedCurve::line(const glm::dvec3& origin, const glm::dvec3& velocity, double from,
                                double to) {
    TrimmedCurve curve;
    curve.from_ = from;
    curve.to_ = to;
    curve.origin_ = origin;
    curve.a_ = velocity;
    return curve;
}

TrimmedCurve TrimmedCurve::segment(const glm::dvec3& start, const glm::dvec3& end, double from,
                                   double to) {
    const glm::dvec3 velocity = (end - start) / (to - from);
    return line(start - from * velocity, velocity, from, to);
}

TrimmedCurve TrimmedCurve::ellipse(const glm::dvec3& centre, const glm::dvec3& a,
                                   const glm::dvec3& b, double from, double to) {
    if (!(to - from < most_periods * full_turn)) {
        fail(ErrorCode::invalid_input, "a circle runs round too many times");
    }
    TrimmedCurve curve = line(centre, a, from, to);
    curve.kind_ = Kind::ellipse;
    curve.b_ = b;
    return curve;
}

glm::dvec3 TrimmedCurve::on_spline(double t) const {
    const auto [span, within] = spline_->locate(t);
    return position_on(spline_->spans()[span], within);
}

CurvePoint TrimmedCurve::evaluate(double t) const {
    if (kind_ == Kind::spline) {
        const CurveSample sample = spline_->sample(t);
        return {sample.position, sample.first};
    }
    return {at(t), kind_ == Kind::line ? a_ : std::cos(t) * b_ - std::sin(t) * a_};
}

std::size_t TrimmedCurve::span_count() const {
    // A little over a right angle, so that rounding in a file does not add an arc.
    return kind_ == Kind::line     ? 1
           : kind_ == Kind::spline ? spline_->spans().size()
                                   : static_cast<std::size_t>(std::max(
                                         1.0, std::ceil((to_ - from_) / (full_turn / 4) - 1e-3)));
}

std::vector<double> TrimmedCurve::breaks() const {
    if (kind_ == Kind::spline) {
        return {spline_->breaks().begin(), spline_->breaks().end()};
    }
    std::vector<double> joints(span_count() + 1);
    for (std::size_t i = 0; i < joints.size(); ++i) {
        joints[i] = parameter(static_cast<double>(i) / static_cast<double>(joints.size() - 1));
    }
    return joints;
}

Extent TrimmedCurve::extent() const {
    Extent box;
    if (kind_ == Kind::spline) {
        box.add(*spline_);
        return box;
    }
    box.add(at(from_));
    box.add(at(to_));
    for (int axis = 0; axis < 3 && kind_ == Kind::ellipse; ++axis) {
        const double reach = std::sqrt(a_[axis] * a_[axis] + b_[axis] * b_[axis]);
        const double peak = reach > 0 ? std::atan2(b_[axis], a_[axis]) : 0;
        const auto passes = [&](double angle) {
            return angle + full_turn * std::ceil((from_ - angle) / full_turn) <= to_;
        };
        box.max[axis] = passes(peak) ? origin_[axis] + reach : box.max[axis];
        box.min[axis] = passes(peak + full_turn / 2) ? origin_[axis] - reach : box.min[axis];
    }
    return box;
}

double TrimmedCurve::period() const {
    if (kind_ == Kind::spline) {
        return glm::distance(at(from_), at(to_)) <= meeting_share * extent().size() ? to_ - from_
                                                                                    : 0;
    }
    return kind_ == Kind::ellipse && to_ - from_ >= full_turn * (1 - meeting_share) ? full_turn : 0;
}

double TrimmedCurve::nearest(const glm::dvec3& point) const {
    if (kind_ == Kind::line) {
        const double speed = squared_length(a_);
        return speed > 0 ? std::clamp(glm::dot(point - origin_, a_) / speed, from_, to_) : from_;
    }
    Approach best{from_};
    if (kind_ == Kind::ellipse) {
        const std::vector<double> joints = breaks();
        for (std::size_t i = 1; i < joints.size(); ++i) {
            approach(*this, point, joints[i - 1], joints[i], 2, best);
        }
        return best.t;
    }
    const auto spans = spline_->spans();
    const auto joints = spline_->breaks();
    // The nearest joint first, so that most spans can be passed over by their boxes.
    for (std::size_t i = 0; i < spans.size(); ++i) {
        const double distance = squared_length(spans[i].points[0] - point);
        best = distance < best.squared_distance ? Approach{joints[i], distance} : best;
    }
    for (std::size_t i = 0; i < spans.size(); ++i) {
        if (squared_distance_to_net(spans[i], point) < best.squared_distance) {
            approach(*this, point, joints[i], joints[i + 1],
                     2 * static_cast<int>(spans[i].degree()), best);
        }
    }
    return best.t;
}

TrimmedCurve TrimmedCurve::part(double from, double to) const {
    if (kind_ != Kind::spline) {
        return kind_ == Kind::line ? line(origin_, a_, from, to)
                                   : ellipse(origin_, a_, b_, from, to);
    }
    if (from == from_ && to == to_) {
        return *this;
    }
    const double length = to_ - from_;
    const double sliver = 1e-9 * length;
    if (!(from < to && to - from < most_periods * length)) {
        fail(ErrorCode::invalid_input, "a curve is trimmed to nothing, or far past its ends");
    }
    if ((from > from_ - sliver && to < to_ + sliver) || period() == 0) {
        return TrimmedCurve(part_between(*spline_, std::max(from, from_), std::min(to, to_)));
    }
    std::vector<Bezier> spans;
    std::vector<double> joints{from};
    for (auto lap = static_cast<long>(std::floor((from - from_ + sliver) / length));
         joints.back() < to - sliver; ++lap) {
        const double shift = static_cast<double>(lap) * length;
        const Curve piece = part_between(*spline_, std::max(joints.back() - shift, from_),
                                         std::min(to - shift, to_));
        spans.insert(spans.end(), piece.spans().begin(), piece.spans().end());
        for (const double joint : piece.breaks().subspan(1)) {
            joints.push_back(joint + shift);
        }
    }
    joints.back() = to;
    return TrimmedCurve(curve_through(std::move(spans), std::move(joints)));
}

TrimmedCurve TrimmedCurve::reversed() const {
    if (kind_ == Kind::spline) {
        return TrimmedCurve(spline_->reversed());
    }
    const double sum = std::isfinite(to_ - from_) ? from_ + to_ : 0;
    return kind_ == Kind::line ? line(origin_ + sum * a_, -a_, from_, to_)
                               : ellipse(origin_, std::cos(sum) * a_ + std::sin(sum) * b_,
                                         std::sin(sum) * a_ - std::cos(sum) * b_, from_, to_);
}

TrimmedCurve TrimmedCurve::over(double from, double to) const {
    if (kind_ == Kind::line) {
        return segment(at(from_), at(to_), from, to);
    }
    std::vector<double> joints = breaks();
    for (double& joint : joints) {
        joint = std::lerp(from, to, (joint - from_) / (to_ - from_));
    }
    return TrimmedCurve(curve_through(bezier_spans(), std::move(joints)));
}

TrimmedCurve TrimmedCurve::transformed(const glm::dmat4& affine) const {
    if (kind_ == Kind::spline) {
        return TrimmedCurve(spline_->transformed(affine));
    }
    TrimmedCurve other = *this;
    other.origin_ = affine * glm::dvec4(origin_, 1);
    other.a_ = glm::dmat3(affine) * a_;
    other.b_ = glm::dmat3(affine) * b_;
    return other;
}

TrimmedCurve TrimmedCurve::moved_by(const glm::dvec3& step) const {
    glm::dmat4 shift(1);
    shift[3] = {step, 1};
    return step == glm::dvec3(0) ? *this : transformed(shift);
}

ArcParameter TrimmedCurve::arc_parameter() const {
    return {from_, kind_ == Kind::ellipse ? (to_ - from_) / static_cast<double>(span_count()) : 0};
}

std::vector<Bezier> TrimmedCurve::bezier_spans() const {
    if (kind_ == Kind::line) {
        return {Bezier{{at(from_), at(to_)}}};
    }
    if (kind_ == Kind::spline) {
        return {spline_->spans().begin(), spline_->spans().end()};
    }
    const std::vector<double> joints = breaks();
    const double weight = std::cos(arc_parameter().step / 2);
    std::vector<Bezier> arcs;
    arcs.reserve(joints.size() - 1);
    for (std::size_t i = 1; i < joints.size(); ++i) {
        const double middle = (joints[i - 1] + joints[i]) / 2;
        arcs.push_back(
            {{at(joints[i - 1]), origin_ + (std::cos(middle) * a_ + std::sin(middle) * b_) / weight,
              at(joints[i])},
             {1, weight, 1}});
    }
    return arcs;
}

TrimmedCurve joined_curves(std::span<const TrimmedCurve> curves) {
    if (curves.size() == 1) {
        return curves[0];
    }
    std::vector<Bezier> spans;
    std::vector<double> joints{0};
    for (const TrimmedCurve& curve : curves) {
        std::ranges::move(curve.bezier_spans(), std::back_inserter(spans));
        const double shift = joints.back() - curve.start();
        const std::vector<double> own = curve.breaks();
        std::transform(own.begin() + 1, own.end(), std::back_inserter(joints),
                       [&](double joint) { return joint + shift; });
    }
    const std::size_t degree = std::ranges::max_element(spans, {}, &Bezier::degree)->degree();
    for (Bezier& span : spans) {
        while (span.degree() < degree) {
            span = span.elevated();
        }
    }
    return TrimmedCurve(curve_through(std::move(spans), std::move(joints)));
}

TrimmedCurve on_principal_axes(const TrimmedCurve& ellipse) {
    const glm::dvec3& a = ellipse.a();
    const glm::dvec3& b = ellipse.b();
    const glm::dvec2 skew(squared_length(a) - squared_length(b), 2 * glm::dot(a, b));
    const double phase =
        glm::length(skew) > 1e-12 * squared_length(a) ? std::atan2(skew.y, skew.x) / 2 : 0;
    return TrimmedCurve::ellipse(ellipse.origin(), std::cos(phase) * a + std::sin(phase) * b,
                                 std::cos(phase) * b - std::sin(phase) * a, ellipse.start() - phase,
                                 ellipse.end() - phase);
}

std::vector<TrimmedCurve> split_at_corners(const TrimmedCurve& curve) {
    constexpr double least_corner = 0.2;  // Radians.
    std::vector<TrimmedCurve> pieces;
    double from = curve.start();
    for (std::size_t i = 1; curve.spline() != nullptr && i < curve.span_count(); ++i) {
        const auto spans = curve.spline()->spans();
        if (angle_between(spans[i - 1].direction(1), spans[i].direction(0)) > least_corner) {
            pieces.push_back(curve.part(from, curve.spline()->breaks()[i]));
            from = curve.spline()->breaks()[i];
        }
    }
    pieces.push_back(curve.part(from, curve.end()));
    return pieces;
}

NurbsCurve b_spline_of(const TrimmedCurve& curve) {
    std::vector<Bezier> spans = curve.bezier_spans();
    const std::vector<double> joints = curve.breaks();
    const std::size_t degree = std::ranges::max_element(spans, {}, &Bezier::degree)->degree();
    NurbsCurve made{{static_cast<std::uint32_t>(degree), std::vector(degree + 1, joints[0])},
                    {spans[0].points[0]},
                    {1}};
    for (std::size_t i = 0; i < spans.size(); ++i) {
        Bezier& span = spans[i];
        while (span.degree() < degree) {
            span = span.elevated();
        }
        span.weights.resize(degree + 1, 1);
        const double scale = made.weights.back() / span.weights[0];
        for (std::size_t k = 1; k <= degree; ++k) {
            made.points.push_back(span.points[k]);
            made.weights.push_back(scale * span.weights[k]);
        }
        made.axis.knots.insert(made.axis.knots.end(), degree, joints[i + 1]);
    }
    made.axis.knots.push_back(joints.back());
    if (!weights_differ(made.weights)) {
        made.weights.clear();
    }
    return made;
}

}  // namespace patchloom
