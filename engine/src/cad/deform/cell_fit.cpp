#include "cad/deform/cell_fit.hpp"

#include <algorithm>
#include <numbers>

#include <Eigen/LU>

#include "mesh/cells/cell_map.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::deforming {
namespace {

/// The highest that the device keeps in registers. Past it, halving a trim is the cheaper cure.
constexpr std::uint32_t usual_highest_degree = 9;

using Table = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Chebyshev's extreme points, which keep the error even, or else the places half way between.
std::vector<double> nodes_for(std::uint32_t degree, bool is_between) {
    std::vector<double> nodes;
    for (std::uint32_t i = 0; i < degree + (is_between ? 2 : 1); ++i) {
        const double step = std::clamp<double>(i - (is_between ? 0.5 : 0), 0, degree);
        nodes.push_back((1 - std::cos(std::numbers::pi * step / degree)) / 2);
    }
    return nodes;
}

/// A row of Bernstein polynomials for each place.
Table basis_at(std::span<const double> places, std::uint32_t degree) {
    Table basis(places.size(), degree + 1);
    for (Eigen::Index i = 0; i < basis.rows(); ++i) {
        bernstein(1 - places[i], places[i], {&basis(i, 0), degree + 1});
    }
    return basis;
}

/// Applies one matrix along u and another along v, to a grid whose entries are the table's rows.
Table along_both(const Table& u, const Table& v, const Table& grid) {
    Table half(u.rows() * v.cols(), grid.cols());
    for (Eigen::Index j = 0; j < v.cols(); ++j) {
        half.middleRows(j * u.rows(), u.rows()) =
            u.lazyProduct(grid.middleRows(j * u.cols(), u.cols()));
    }
    Table whole = Table::Zero(u.rows() * v.rows(), grid.cols());
    for (Eigen::Index k = 0; k < v.size(); ++k) {
        whole.middleRows(k / v.cols() * u.rows(), u.rows()) +=
            v(k / v.cols(), k % v.cols()) * half.middleRows(k % v.cols() * u.rows(), u.rows());
    }
    return whole;
}

/// For each pair of nodes, the weight of each point of the net in the cell's point there.
Table samples_of(const cells::CellMap& map, const Patch& patch, std::span<const double> us,
                 std::span<const double> vs) {
    std::vector<double> along(patch.degree_u + 1);
    std::vector<double> over(patch.degree_v + 1);
    Table samples(us.size() * vs.size(), along.size() * over.size());
    for (Eigen::Index row = 0; row < samples.rows(); ++row) {
        const glm::dvec2 place = map.at({us[row % us.size()], vs[row / us.size()]}).place;
        bernstein(1 - place.x, place.x, along);
        bernstein(1 - place.y, place.y, over);
        for (Eigen::Index k = 0; k < samples.cols(); ++k) {
            samples(row, k) = along[k % along.size()] * over[k / along.size()];
        }
    }
    return samples;
}

/// That the surface has along the cell's u or v, or more than any if a trim runs that way.
std::uint32_t exact_degree(const cells::Cell& cell, const Patch& patch, int axis) {
    const auto is_curved = [&](int side) {
        const TrimmedCurve* const pcurve = cell.sides[side].pcurve;
        return pcurve != nullptr && pcurve->kind() != TrimmedCurve::Kind::line;
    };
    if (is_curved(axis) || is_curved(axis + 2)) {
        return ~0U;
    }
    const auto& c = cell.corners;
    const glm::dvec2 crossed = axis == 0 ? glm::abs(c[1] - c[0]) + glm::abs(c[2] - c[3])
                                         : glm::abs(c[3] - c[0]) + glm::abs(c[2] - c[1]);
    const double none = is_curved(1 - axis) || is_curved(3 - axis) ? -1 : 1e-12;
    return std::max(
        (crossed.x > none ? patch.degree_u : 0) + (crossed.y > none ? patch.degree_v : 0), 1U);
}

/// The errors of the weights sum to nothing, so they act on the net's offsets from its centre.
double reach_of(const PatchSet& set, const Patch& patch) {
    Extent extent;
    std::ranges::for_each(set.net(patch), [&](std::uint32_t i) { extent.add(set.points()[i]); });
    const std::span<const double> weights = set.weights(patch);
    return extent.size() *
           (weights.empty() ? 1 : std::ranges::max(weights) / std::ranges::min(weights));
}

}  // namespace

CellFit fit_cell(const PatchSet& set, const cells::Cell& cell, double allowed_error) {
    const Patch& patch = set.patches()[cell.patch];
    const cells::CellMap map(set, cell);
    const glm::uvec2 exact(exact_degree(cell, patch, 0), exact_degree(cell, patch, 1));
    const std::uint32_t highest = std::clamp<std::uint32_t>(
        patch.degree_u + patch.degree_v + 3, usual_highest_degree, limits::max_degree);
    // Each step fills one of the device's bins, and then goes on by twos.
    for (std::uint32_t degree = 3;; degree = std::min(degree + 2, highest)) {
        const glm::uvec2 degrees = glm::min(exact, degree);
        const std::array nodes{nodes_for(degrees.x, false), nodes_for(degrees.y, false)};
        const Table fitted = along_both(basis_at(nodes[0], degrees.x).inverse(),
                                        basis_at(nodes[1], degrees.y).inverse(),
                                        samples_of(map, patch, nodes[0], nodes[1]));
        const std::array between{nodes_for(degrees.x, true), nodes_for(degrees.y, true)};
        const Table misses =
            samples_of(map, patch, between[0], between[1]) -
            along_both(basis_at(between[0], degrees.x), basis_at(between[1], degrees.y), fitted);
        const double error = reach_of(set, patch) * misses.cwiseAbs().rowwise().sum().maxCoeff();
        if (error <= allowed_error || degree == highest || degrees == exact) {
            return {degrees, {fitted.data(), fitted.data() + fitted.size()}, error};
        }
    }
}

}  // namespace patchloom::deforming
