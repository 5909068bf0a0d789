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

/// From the homogeneous point and its derivatives, in the order of a Jet's.
Jet jet_of(const std::array<Homogeneous, 6>& sums, bool is_rational) {
    const auto& [a, au, av, auu, auv, avv] = sums;
    if (!is_rational) {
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
    return jet_of({a, au, av, auu, auv, avv}, rational_);
}

std::pair<glm::dvec3, Jet> jet_at(const RationalNet& net, const glm::dvec2& uv) {
    using Orders = std::array<Homogeneous, 3>;
    // Horner's sum of Bernstein terms, carrying two derivatives.
    const auto add_term = [](Orders& sum, const Homogeneous& term, const glm::dvec3& power,
                             double t) {
        sum = {sum[0] * (1 - t) + power.x * term, sum[1] * (1 - t) - sum[0] + power.y * term,
               sum[2] * (1 - t) - 2.0 * sum[1] + power.z * term};
    };
    const auto next_power = [](const glm::dvec3& power, double t, std::uint32_t degree,
                               std::uint32_t i) {
        return (power * t + glm::dvec3(0, power.x, 2 * power.y)) *
               (static_cast<double>(degree - i) / (i + 1));
    };
    std::array<Orders, 3> sums{};  // By the order in u, then in v.
    glm::dvec3 power_v(1, 0, 0);
    for (std::uint32_t j = 0; j <= net.degree_v; ++j) {
        Orders row{};
        glm::dvec3 power_u(1, 0, 0);
        for (std::uint32_t i = 0; i <= net.degree_u; ++i) {
            add_term(row, net.at(i, j), power_u, uv.x);
            power_u = next_power(power_u, uv.x, net.degree_u, i);
        }
        for (std::size_t order = 0; order < 3; ++order) {
            add_term(sums[order], row[order], power_v, uv.y);
        }
        power_v = next_power(power_v, uv.y, net.degree_v, j);
    }
    return {net.anchor + glm::dvec3(sums[0][0]) / sums[0][0].w,
            jet_of({sums[0][0], sums[1][0], sums[0][1], sums[2][0], sums[1][1], sums[0][2]},
                   net.rational)};
}

}  // namespace patchloom
