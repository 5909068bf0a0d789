#include "spline/fitter.hpp"

#include <algorithm>
#include <numbers>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "spline/polynomial.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace {

template <class Row>
BezierCurve mixture(std::span<const double> shares, const Row& row) {
    BezierCurve sum(row(0).size(), Homogeneous(0));
    for (std::size_t k = 0; k < shares.size(); ++k) {
        for (std::size_t i = 0; i < sum.size(); ++i) {
            sum[i] += shares[k] * (row(k)[i] - row(0)[i]);
        }
    }
    // The shares add up to 1. Measuring from the first row keeps what is constant exactly so.
    std::ranges::transform(sum, row(0), sum.begin(), std::plus());
    return sum;
}

double widest_gap(const BezierCurve& a, const BezierCurve& b) {
    double most = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        most = std::max(most, squared_length(projected(a[i]) - projected(b[i])));
    }
    return std::sqrt(most);
}

}  // namespace

Fitter::Fitter(double tolerance, std::size_t exact_degree, std::size_t least_degree)
    : tolerance_(tolerance) {
    const std::size_t top = std::max<std::size_t>(exact_degree, 5);
    for (std::size_t i = 0; i <= 2 * top; ++i) {
        places_.push_back((1 - std::cos(std::numbers::pi * static_cast<double>(i) /
                                        static_cast<double>(2 * top))) /
                          2);
    }
    for (std::size_t degree = least_degree; degree <= 3; ++degree) {
        ladder_.push_back(rung_of(degree));
    }
    ladder_.push_back(rung_of(top));
}

Fitter::Rung Fitter::rung_of(std::size_t degree) const {
    Rung rung{{}, {degree + 1, std::vector<double>(degree + 1)}, {}};
    std::vector<double> nodes;
    for (std::size_t k = 0; k <= degree; ++k) {
        rung.nodes.push_back((k * (places_.size() - 1) + degree / 2) / degree);
        nodes.push_back(places_[rung.nodes.back()]);
    }
    for (std::size_t k = 0; k <= degree; ++k) {
        BezierCurve one_at_node(degree + 1, Homogeneous(0));
        one_at_node[k].x = 1;
        const BezierCurve cardinal = NewtonPolynomial(nodes, one_at_node).part(0, 1);
        for (std::size_t i = 0; i <= degree; ++i) {
            rung.to_rows[i][k] = cardinal[i].x;
        }
    }
    for (const double t : places_) {
        bernstein(1 - t, t, rung.to_places.emplace_back(degree + 1));
    }
    return rung;
}

void Fitter::fit(const Sampler& sampler, double from, double to, std::vector<FittedPiece>& pieces,
                 int depth) const {
    constexpr int deepest = 8;
    constexpr double between_samples = 1.25;
    constexpr double as_good_as_exact = 1e-3;
    std::vector<BezierCurve> samples(places_.size());
    std::ranges::transform(places_, samples.begin(),
                           [&](double t) { return sampler(std::lerp(from, to, t)); });
    double excess = 0;
    for (const Rung& rung : ladder_) {
        FittedPiece piece{from, to};
        for (const std::vector<double>& shares : rung.to_rows) {
            piece.rows.push_back(mixture(
                shares, [&](std::size_t k) -> auto& { return samples[rung.nodes[k]]; }));
        }
        piece.rows.back() = samples.back();
        piece.rows.front() = samples.front();
        const bool is_top = &rung == &ladder_.back();
        excess = 0;
        for (std::size_t i = 1; i + 1 < samples.size() && (is_top || excess <= 1); ++i) {
            const BezierCurve found = mixture(
                rung.to_places[i], [&](std::size_t k) -> auto& { return piece.rows[k]; });
            excess = std::max(excess, widest_gap(found, samples[i]) * between_samples /
                                          (is_top ? tolerance_ : as_good_as_exact * tolerance_));
        }
        if (excess <= 1 || (is_top && depth == deepest)) {
            pieces.push_back(std::move(piece));
            check_model_size(pieces.size(), pieces.size() * samples[0].size() * rung.nodes.size());
            return;
        }
    }
    const auto order = static_cast<double>(ladder_.back().nodes.size());
    const int parts = static_cast<int>(std::clamp(1 + std::pow(excess, 1 / order), 2.0, 4.0));
    for (int part = 0; part < parts; ++part) {
        fit(sampler, std::lerp(from, to, static_cast<double>(part) / parts),
            std::lerp(from, to, (part + 1.0) / parts), pieces, depth + 1);
    }
}

Curve fitted_curve(const std::function<glm::dvec3(double)>& at, std::span<const double> breaks,
                   const Fitter& fitter) {
    std::vector<FittedPiece> pieces;
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        fitter.fit([&](double t) { return BezierCurve{lifted(at(t), 1)}; }, breaks[i - 1],
                   breaks[i], pieces);
    }
    std::vector<Bezier> spans;
    std::vector<double> joints{breaks.front()};
    for (const FittedPiece& piece : pieces) {
        spans.emplace_back();
        for (const BezierCurve& row : piece.rows) {
            spans.back().points.emplace_back(row[0]);
        }
        joints.push_back(piece.to);
    }
    return value_or_fail(Curve::create(std::move(spans), std::move(joints)));
}

std::size_t highest_degree(const Curve& curve) {
    return std::ranges::max_element(curve.spans(), {}, &Bezier::degree)->degree();
}

}  // namespace patchloom
