// Berrut and Trefethen, "Barycentric Lagrange Interpolation", 2004; and Newton's divided
// differences, which give Bézier points without a system to solve.
#include "spline/polynomial.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/spline/interpolate.hpp"

namespace patchloom {

NewtonPolynomial::NewtonPolynomial(std::span<const double> nodes,
                                   std::span<const Homogeneous> values, const EndSlopes& ends) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        // A slope is the divided difference at a doubled node.
        const bool doubled = (i == 0 && ends.start) || (i + 1 == nodes.size() && ends.end);
        nodes_.insert(nodes_.end(), doubled ? 2 : 1, nodes[i]);
        differences_.insert(differences_.end(), doubled ? 2 : 1, values[i]);
    }
    for (std::size_t order = 1; order < nodes_.size(); ++order) {
        for (std::size_t i = nodes_.size() - 1; i >= order; --i) {
            const double width = nodes_[i] - nodes_[i - order];
            differences_[i] = width > 0 ? (differences_[i] - differences_[i - 1]) / width
                                        : (i == 1 ? ends.start : ends.end).value();
        }
    }
}

// Horner's rule, with each factor t − node a Bézier polynomial of degree 1.
BezierCurve NewtonPolynomial::part(double from, double to) const {
    BezierCurve curve{differences_.back()};
    for (std::size_t k = nodes_.size() - 1; k-- > 0;) {
        const std::size_t degree = curve.size();
        curve.emplace_back(0);
        for (std::size_t i = degree + 1; i-- > 0;) {
            const double share = static_cast<double>(i) / static_cast<double>(degree);
            curve[i] = differences_[k] + (1 - share) * (from - nodes_[k]) * curve[i] +
                       share * (to - nodes_[k]) * curve[i > 0 ? i - 1 : 0];
        }
    }
    return curve;
}

std::vector<double> chebyshev_nodes(std::size_t count, double from, double to) {
    std::vector<double> nodes(count, (from + to) / 2);
    for (std::size_t i = 0; i < count && count > 1; ++i) {
        const double angle =
            std::numbers::pi * (static_cast<double>(i) / static_cast<double>(count - 1) - 0.5);
        nodes[i] = std::lerp(from, to, (1 + std::sin(angle)) / 2);
    }
    return nodes;
}

Result<Lagrange> Lagrange::create(std::vector<double> nodes, std::vector<glm::dvec3> points) {
    return guarded<Lagrange>([&] {
        check_points(points, "the polynomial");
        if (nodes.size() > limits::current(limits::Kind::lagrange_nodes)) {
            fail(ErrorCode::limit_exceeded, "the polynomial has {} nodes; the limit is {}",
                 nodes.size(), limits::current(limits::Kind::lagrange_nodes));
        }
        const auto stalls = [](double a, double b) { return !(b > a && std::isfinite(b - a)); };
        if (nodes.size() < 2 || nodes.size() != points.size() ||
            std::adjacent_find(nodes.begin(), nodes.end(), stalls) != nodes.end()) {
            fail(ErrorCode::invalid_input,
                 "a polynomial needs two rising nodes or more, and a point for each");
        }
        // Exponents are kept apart, since the products overflow.
        Lagrange made;
        std::vector<int> exponents(nodes.size());
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            double product = 1;
            for (std::size_t j = 0; j < nodes.size(); ++j) {
                int exponent = 0;
                product = std::frexp(product * (j == i ? 1 : nodes[i] - nodes[j]), &exponent);
                exponents[i] += exponent;
            }
            made.weights_.push_back(1 / product);
        }
        const int least = std::ranges::min(exponents);
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            made.weights_[i] = std::ldexp(made.weights_[i], least - exponents[i]);
        }
        made.nodes_ = std::move(nodes);
        made.points_ = std::move(points);
        return made;
    });
}

glm::dvec3 Lagrange::at(double t) const {
    Homogeneous sum(0);
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
        const double weight = weights_[i] / (t - nodes_[i]);
        if (t == nodes_[i] || std::isinf(weight)) {
            return points_[i];
        }
        sum += lifted(points_[i] - points_.front(), weight);
    }
    return points_.front() + projected(sum);
}

Result<Curve> Lagrange::curve() const {
    return guarded<Curve>([&] {
        check_degree(static_cast<std::uint32_t>(nodes_.size() - 1), "the polynomial");
        const NewtonPolynomial newton(nodes_, homogeneous_of({points_}, points_.front()));
        std::vector<Bezier> spans;
        for (std::size_t i = 0; i + 1 < nodes_.size(); ++i) {
            spans.push_back(bezier_of(newton.part(nodes_[i], nodes_[i + 1]), points_.front()));
            spans.back().points.front() = points_[i];
            spans.back().points.back() = points_[i + 1];
        }
        return Curve::create(std::move(spans), nodes_);
    });
}

}  // namespace patchloom
