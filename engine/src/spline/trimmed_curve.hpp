// The curves of a boundary representation. Lines and ellipses stay as they are, so that they cost
// no allocation, project in closed form, and are written to a file as what they were.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "patchloom/spline/nurbs_curve.hpp"
#include "spline/bezier.hpp"
#include "spline/extent.hpp"

namespace patchloom {

/// Between an angle and the parameter of the rational arcs that stand for it. A rational arc does
/// not turn evenly, so the two agree only at its ends and its middle.
struct ArcParameter {
    double from = 0;
    double step = 0;  ///< The angle of one arc; 0 if the two parameters are the same throughout.

    [[nodiscard]] double of_angle(double angle) const;
    [[nodiscard]] double to_angle(double parameter) const;
};

/// A line, an ellipse or a spline, between two values of its parameter.
class TrimmedCurve {
public:
    enum class Kind : std::uint8_t { line, ellipse, spline };

    TrimmedCurve() = default;

    /// One straight span becomes a line.
    explicit TrimmedCurve(Curve spline);

    /// origin + t velocity. The range may be infinite.
    static TrimmedCurve line(const glm::dvec3& origin, const glm::dvec3& velocity, double from,
                             double to);
    static TrimmedCurve segment(const glm::dvec3& start, const glm::dvec3& end, double from = 0,
                                double to = 1);

    /// centre + a cos t + b sin t.
    static TrimmedCurve ellipse(const glm::dvec3& centre, const glm::dvec3& a, const glm::dvec3& b,
                                double from, double to);

    [[nodiscard]] Kind kind() const { return kind_; }
    [[nodiscard]] double start() const { return from_; }
    [[nodiscard]] double end() const { return to_; }

    /// Of a line or an ellipse, as the functions above name them. A line's velocity is `a`.
    [[nodiscard]] const glm::dvec3& origin() const { return origin_; }
    [[nodiscard]] const glm::dvec3& a() const { return a_; }
    [[nodiscard]] const glm::dvec3& b() const { return b_; }

    /// Null, unless it is one.
    [[nodiscard]] const Curve* spline() const { return spline_.get(); }

    [[nodiscard]] glm::dvec3 at(double t) const {
        return kind_ == Kind::line      ? origin_ + t * a_
               : kind_ == Kind::ellipse ? origin_ + std::cos(t) * a_ + std::sin(t) * b_
                                        : on_spline(t);
    }
    [[nodiscard]] CurvePoint evaluate(double t) const;

    /// The parameter at a share of the range, from 0 to 1.
    [[nodiscard]] double parameter(double share) const {
        return share == 1 ? to_ : from_ + share * (to_ - from_);
    }
    [[nodiscard]] glm::dvec3 along(double share) const { return at(parameter(share)); }

    /// Its ends, a spline's joints, and the joints of the arcs that bezier_spans() gives.
    [[nodiscard]] std::vector<double> breaks() const;
    [[nodiscard]] std::size_t span_count() const;

    /// Holds all of it, and is tight but for a spline.
    [[nodiscard]] Extent extent() const;

    /// Of its parameter, if its ends meet within rounding in a file. Otherwise 0.
    [[nodiscard]] double period() const;

    /// The parameter of the nearest point within the range.
    [[nodiscard]] double nearest(const glm::dvec3& point) const;

    /// With the same parameter. If it has a period, the part may run past its ends.
    [[nodiscard]] TrimmedCurve part(double from, double to) const;

    /// Over the same range of the parameter.
    [[nodiscard]] TrimmedCurve reversed() const;

    /// Over another range, to which its own is mapped evenly. Not for an ellipse.
    [[nodiscard]] TrimmedCurve over(double from, double to) const;

    [[nodiscard]] TrimmedCurve transformed(const glm::dmat4& affine) const;
    [[nodiscard]] TrimmedCurve moved_by(const glm::dvec3& step) const;

    /// Exact. For an ellipse, their parameter is the one that arc_parameter() gives.
    [[nodiscard]] std::vector<Bezier> bezier_spans() const;
    [[nodiscard]] ArcParameter arc_parameter() const;

private:
    [[nodiscard]] glm::dvec3 on_spline(double t) const;

    Kind kind_ = Kind::line;
    double from_ = 0;
    double to_ = 1;
    glm::dvec3 origin_{0};
    glm::dvec3 a_{0};
    glm::dvec3 b_{0};
    std::shared_ptr<const Curve> spline_;
};

/// One spline, of one degree, through curves that follow each other. Any gap is closed by moving a
/// span's end.
TrimmedCurve joined_curves(std::span<const TrimmedCurve> curves);

/// The same ellipse with `a` as its major axis and `b` as its minor, over a range shifted to suit.
TrimmedCurve on_principal_axes(const TrimmedCurve& ellipse);

/// Pieces that have no corner of more than 11 degrees.
std::vector<TrimmedCurve> split_at_corners(const TrimmedCurve& curve);

/// The same curve as a B-spline of one degree, with every joint a knot of that multiplicity.
NurbsCurve b_spline_of(const TrimmedCurve& curve);

}  // namespace patchloom
