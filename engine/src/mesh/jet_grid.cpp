#include "mesh/jet_grid.hpp"

#include "patchloom/core/limits.hpp"

namespace patchloom {
namespace {

/// Appends each Bernstein polynomial's value, first derivative and second derivative at t.
void append_basis(std::size_t degree, double t, std::vector<glm::dvec3>& basis) {
    // Rows of de Casteljau's triangle, each after two zeros.
    std::array<std::array<double, limits::max_degree + 3>, 3> lower{};
    for (std::size_t drop = 0; drop < 3 && drop <= degree; ++drop) {
        bernstein(1 - t, t, std::span(lower[drop]).subspan(2, degree + 1 - drop));
    }
    const auto n = static_cast<double>(degree);
    for (std::size_t i = 2; i <= degree + 2; ++i) {
        basis.emplace_back(lower[0][i], n * (lower[1][i - 1] - lower[1][i]),
                           n * (n - 1) * (lower[2][i - 2] - 2 * lower[2][i - 1] + lower[2][i]));
    }
}

}  // namespace

JetGrid::JetGrid(const RationalNet& net, std::span<const double> us, std::span<const double> vs)
    : rational_(net.rational), order_v_(net.degree_v + 1) {
    basis_v_.reserve(vs.size() * order_v_);
    for (const double v : vs) {
        append_basis(net.degree_v, v, basis_v_);
    }
    columns_.reserve(us.size() * order_v_);
    std::vector<glm::dvec3> basis_u;
    for (const double u : us) {
        basis_u.clear();
        append_basis(net.degree_u, u, basis_u);
        for (std::size_t j = 0; j < order_v_; ++j) {
            std::array<Homogeneous, 3> sums{};
            for (std::size_t i = 0; i < basis_u.size(); ++i) {
                for (int order = 0; order < 3; ++order) {
                    sums[order] += basis_u[i][order] * net.at(i, j);
                }
            }
            columns_.push_back(sums);
        }
    }
}

Jet JetGrid::at(std::size_t column, std::size_t row) const {
    Homogeneous a(0), au(0), av(0), auu(0), auv(0), avv(0);
    for (std::size_t j = 0; j < order_v_; ++j) {
        const auto& [value, first, second] = columns_[column * order_v_ + j];
        const glm::dvec3& b = basis_v_[row * order_v_ + j];
        a += b.x * value;
        au += b.x * first;
        auu += b.x * second;
        av += b.y * value;
        auv += b.y * first;
        avv += b.z * value;
    }
    if (!rational_) {
        return {au, av, auu, auv, avv, glm::dvec2(0)};
    }
    // The quotient rule, from A = w S.
    const double scale = 1 / a.w;
    const glm::dvec3 s = scale * glm::dvec3(a);
    const auto less_weight = [&](const Homogeneous& d) {
        return scale * (glm::dvec3(d) - d.w * s);
    };
    const glm::dvec2 growth = scale * glm::dvec2(au.w, av.w);
    const glm::dvec3 su = less_weight(au);
    const glm::dvec3 sv = less_weight(av);
    return {su,
            sv,
            less_weight(auu) - 2 * growth.x * su,
            less_weight(auv) - growth.x * sv - growth.y * su,
            less_weight(avv) - 2 * growth.y * sv,
            growth};
}

}  // namespace patchloom
