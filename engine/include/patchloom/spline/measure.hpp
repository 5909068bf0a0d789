// Length, frames and smoothness along a curve.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "patchloom/spline/curve.hpp"

namespace patchloom {

/// Distance along a curve from its start, and back, to about 1e-12 of its length. Both clamp.
class ArcLength {
public:
    PATCHLOOM_API explicit ArcLength(Curve curve);

    [[nodiscard]] double total() const { return lengths_.back(); }
    [[nodiscard]] PATCHLOOM_API double length_to(double t) const;
    [[nodiscard]] PATCHLOOM_API double parameter_at(double length) const;

private:
    [[nodiscard]] double integral(double from, double to) const;
    void tabulate(double from, double to, double whole, double allowed, int depth);

    Curve curve_;
    std::vector<double> parameters_;
    std::vector<double> lengths_;
};

/// Unit vectors, with tangent × normal = binormal.
struct CurveFrame {
    glm::dvec3 position{0};
    glm::dvec3 tangent{0};
    glm::dvec3 normal{0};
    glm::dvec3 binormal{0};
};

/// Its normal points into the bend, so there is none where the curve is straight.
PATCHLOOM_API std::optional<CurveFrame> frenet_frame(const Curve& curve, double t);

/// Frames that never turn about the tangent, one for each parameter, however far apart those are.
/// The first normal is as near `first_normal` as it can be; by default, Frenet's if there is one.
PATCHLOOM_API std::vector<CurveFrame> rotation_minimising_frames(const Curve& curve,
                                                                 std::span<const double> parameters,
                                                                 const glm::dvec3& first_normal = {
                                                                     0, 0, 0});

/// What agrees on both sides of a joint: position; direction too; speed too; and acceleration too.
enum class Continuity { c0, g1, c1, c2 };

struct Joint {
    double parameter = 0;
    double degrees = 0;  ///< How far the tangent turns there.
    Continuity continuity = Continuity::c0;
};

/// One between each pair of spans, and last the seam if the curve is closed. Derivatives agree if
/// they differ by less than `tolerance` of their size.
PATCHLOOM_API std::vector<Joint> joints_of(const Curve& curve, double tolerance = 1e-6);

}  // namespace patchloom
