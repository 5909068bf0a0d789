// Polynomial pieces that follow smooth functions, by interpolation at Chebyshev points. Trefethen,
// "Approximation Theory and Approximation Practice", chapters 2 and 15.
#pragma once

#include <functional>

#include "spline/bezier.hpp"

namespace patchloom {

/// Of a model's size: the error of any fit. Every tolerance sets this much aside, and more.
inline constexpr double fit_share = 1e-7;

/// One Bézier span of each of several curves. A row holds one control point of each.
struct FittedPiece {
    double from = 0;
    double to = 1;
    std::vector<BezierCurve> rows{};
};

class Fitter {
public:
    /// The points of all the curves at one parameter.
    using Sampler = std::function<BezierCurve(double)>;

    /// Pieces are quintic, or of `exact_degree` if that is higher. One that is exactly a polynomial
    /// of lower degree gets that, down to `least_degree`.
    explicit Fitter(double tolerance, std::size_t exact_degree = 1, std::size_t least_degree = 1);

    /// Appends pieces from `from` to `to`, between which the curves should be smooth.
    void fit(const Sampler& sampler, double from, double to, std::vector<FittedPiece>& pieces,
             int depth = 0) const;

private:
    struct Rung {
        std::vector<std::size_t> nodes;              ///< Which samples it passes through.
        std::vector<std::vector<double>> to_rows;    ///< For each control point, from those.
        std::vector<std::vector<double>> to_places;  ///< For each sample, from the control points.
    };

    [[nodiscard]] Rung rung_of(std::size_t degree) const;

    double tolerance_;
    std::vector<double> places_;
    std::vector<Rung> ladder_;
};

/// One curve, with a joint at each of the breaks, and more where it needs them.
Curve fitted_curve(const std::function<glm::dvec3(double)>& at, std::span<const double> breaks,
                   const Fitter& fitter);

std::size_t highest_degree(const Curve& curve);

}  // namespace patchloom
