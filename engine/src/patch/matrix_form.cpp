#include "patch/matrix_form.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>

#include <glm/geometric.hpp>

#include "patch/singular_normals.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::reference {
namespace {

using Row = std::array<double, limits::max_degree + 1>;
using Matrix = std::array<Row, limits::max_degree + 1>;

/// M for each degree n. M[k][i] is the coefficient of sᵏ in the i-th Bernstein polynomial:
/// (−1)ᵏ⁻ⁱ C(n,k) C(k,i).
constexpr auto basis_matrices = [] {
    Matrix choose{};
    std::array<Matrix, limits::max_degree + 1> matrices{};
    for (std::size_t n = 0; n <= limits::max_degree; ++n) {
        for (std::size_t k = 0; k <= n; ++k) {
            choose[n][k] = k == 0 ? 1 : choose[n - 1][k - 1] + choose[n - 1][k];
        }
        for (std::size_t k = 0; k <= n; ++k) {
            for (std::size_t i = 0; i <= k; ++i) {
                matrices[n][k][i] = ((k - i) % 2 == 0 ? 1 : -1) * choose[n][k] * choose[k][i];
            }
        }
    }
    return matrices;
}();

/// S M, with S = [1 s s² …].
Row blend(std::uint32_t degree, double s) {
    // Powers cancel badly near 1, so that half uses the basis's symmetry.
    const bool mirrored = s > 0.5;
    const Matrix& m = basis_matrices[degree];
    Row weights{};
    double power = 1;
    for (std::uint32_t k = 0; k <= degree; ++k) {
        for (std::uint32_t i = 0; i <= k; ++i) {
            weights[mirrored ? degree - i : i] += power * m[k][i];
        }
        power *= mirrored ? 1 - s : s;
    }
    return weights;
}

std::vector<glm::dvec3> from_first(const PatchSet& set, std::span<const std::uint32_t> indices) {
    std::vector<glm::dvec3> offsets;
    offsets.reserve(indices.size());
    for (const std::uint32_t index : indices) {
        offsets.push_back(set.points()[index] - set.points()[indices.front()]);
    }
    return offsets;
}

std::vector<glm::dvec3> weighted(std::vector<glm::dvec3> points, std::span<const double> weights) {
    for (std::size_t i = 0; i < weights.size(); ++i) {
        points[i] *= weights[i];
    }
    return points;
}

/// The patch whose net starts at `first` and has one line fewer along `axis`, measured from a
/// corner.
RationalPatch window(const PatchSet& set, const Patch& patch, glm::uvec2 corner, glm::uvec2 axis,
                     glm::uvec2 first) {
    const glm::uvec2 degrees(patch.degree_u, patch.degree_v);
    const auto place = [&](glm::uvec2 at) { return at.y * (degrees.x + 1) + at.x; };
    const auto point = [&](glm::uvec2 at) { return set.points()[set.net(patch)[place(at)]]; };
    std::vector<glm::dvec3> points;
    std::vector<double> weights;
    for (glm::uvec2 at(0); at.y + axis.y <= degrees.y; ++at.y) {
        for (at.x = 0; at.x + axis.x <= degrees.x; ++at.x) {
            points.push_back(point(first + at) - point(corner * degrees));
            weights.push_back(set.weights(patch)[place(first + at)]);
        }
    }
    return {degrees - axis, std::move(points), weights};
}

}  // namespace

MatrixPatch::MatrixPatch(std::uint32_t degree_s, std::uint32_t degree_t,
                         std::vector<glm::dvec3> geometry)
    : degree_s_(degree_s), degree_t_(degree_t), geometry_(std::move(geometry)) {
    lengths_.reserve(geometry_.size());
    for (const glm::dvec3& entry : geometry_) {
        lengths_.push_back(glm::length(entry));
    }
}

MatrixPatch::Sum MatrixPatch::at(double s, double t) const {
    const Row sm = blend(degree_s_, s);
    const Row tm = blend(degree_t_, t);
    Sum sum;
    for (std::uint32_t j = 0; j <= degree_t_; ++j) {
        for (std::uint32_t i = 0; i <= degree_s_; ++i) {
            sum.value += sm[i] * tm[j] * g(i, j);
            sum.magnitude += sm[i] * tm[j] * lengths_[j * (degree_s_ + 1) + i];
        }
    }
    return sum;
}

MatrixPatch MatrixPatch::partial_s() const {
    std::vector<glm::dvec3> differences;
    for (std::uint32_t j = 0; j <= degree_t_; ++j) {
        for (std::uint32_t i = 0; i < degree_s_; ++i) {
            differences.push_back(static_cast<double>(degree_s_) * (g(i + 1, j) - g(i, j)));
        }
    }
    return {degree_s_ - 1, degree_t_, std::move(differences)};
}

MatrixPatch MatrixPatch::partial_t() const {
    std::vector<glm::dvec3> differences;
    for (std::uint32_t j = 0; j < degree_t_; ++j) {
        for (std::uint32_t i = 0; i <= degree_s_; ++i) {
            differences.push_back(static_cast<double>(degree_t_) * (g(i, j + 1) - g(i, j)));
        }
    }
    return {degree_s_, degree_t_ - 1, std::move(differences)};
}

RationalPatch::RationalPatch(glm::uvec2 degrees, std::vector<glm::dvec3> points,
                             std::span<const double> weights)
    : numerator_(degrees.x, degrees.y, weighted(std::move(points), weights)) {
    if (!weights.empty()) {
        denominator_.emplace(degrees.x, degrees.y,
                             std::vector<glm::dvec3>(weights.begin(), weights.end()));
    }
}

MatrixPatch::Sum RationalPatch::at(double s, double t) const {
    const MatrixPatch::Sum sum = numerator_.at(s, t);
    const double weight = denominator_ ? denominator_->at(s, t).value.x : 1;
    return {sum.value / weight, sum.magnitude / weight};
}

PatchEvaluator::PatchEvaluator(const PatchSet& set, const Patch& patch)
    : corner_(set.points()[set.net(patch).front()]),
      surface_({patch.degree_u, patch.degree_v}, from_first(set, set.net(patch)),
               set.weights(patch)) {
    if (!patch.rational) {
        const MatrixPatch polynomial(patch.degree_u, patch.degree_v,
                                     from_first(set, set.net(patch)));
        partials_ = {polynomial.partial_s(), polynomial.partial_t()};
        return;
    }
    for (const glm::uvec2 corner : {glm::uvec2(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
        for (const glm::uvec2 axis : {glm::uvec2(1, 0), {0, 1}}) {
            halves_.push_back(window(set, patch, corner, axis, glm::uvec2(0)));
            halves_.push_back(window(set, patch, corner, axis, axis));
        }
    }
}

glm::dvec3 PatchEvaluator::position(glm::dvec2 uv) const {
    return corner_ + surface_.at(uv.x, uv.y).value;
}

MatrixPatch::Sum PatchEvaluator::partial(int axis, glm::dvec2 place, glm::dvec2 near) const {
    if (halves_.empty()) {
        return partials_[axis].at(place.x, place.y);
    }
    const std::size_t first = (near.y > 0.5 ? 8 : 0) + (near.x > 0.5 ? 4 : 0) + 2 * axis;
    const MatrixPatch::Sum from = halves_[first].at(place.x, place.y);
    const MatrixPatch::Sum to = halves_[first + 1].at(place.x, place.y);
    return {to.value - from.value, to.magnitude + from.magnitude};
}

glm::dvec3 PatchEvaluator::normal(glm::dvec2 uv) const {
    std::optional<glm::dvec3> first_usable;
    for (int attempt = 0; attempt < singular_normals::tries; ++attempt) {
        const glm::dvec2 place = singular_normals::place(uv, attempt);
        const MatrixPatch::Sum su = partial(0, place, uv);
        const MatrixPatch::Sum sv = partial(1, place, uv);
        if (su.magnitude == 0 || sv.magnitude == 0) {
            continue;
        }
        const glm::dvec3 cross = glm::cross(su.value / su.magnitude, sv.value / sv.magnitude);
        const double share = glm::length(cross);
        if (share >= singular_normals::significant) {
            return cross / share;
        }
        if (share >= singular_normals::usable && !first_usable) {
            first_usable = cross / share;
        }
    }
    return first_usable.value_or(glm::dvec3(0, 0, 1));
}

EdgeEvaluator::EdgeEvaluator(const PatchSet& set, const Edge& edge)
    : start_(set.points()[set.curve(edge).front()]),
      end_(set.points()[set.curve(edge).back()]),
      curve_({edge.degree, 0}, from_first(set, set.curve(edge)), set.weights(edge)) {}

glm::dvec3 EdgeEvaluator::at(double t) const {
    return t == 1 ? end_ : start_ + curve_.at(t, 0).value;
}

SurfacePoint evaluate(const PatchSet& set, const Patch& patch, glm::dvec2 uv) {
    return PatchEvaluator(set, patch).at(uv);
}

}  // namespace patchloom::reference
