#pragma once

#include <array>
#include <vector>

#include "patch/rational_net.hpp"

namespace patchloom {

/// A surface's first and second derivatives at a point.
struct Jet {
    glm::dvec3 su, sv, suu, suv, svv;
    glm::dvec2 weight_growth;  ///< The gradient of the weight, over the weight.
};

/// At one place, with the point there.
std::pair<glm::dvec3, Jet> jet_at(const RationalNet& net, const glm::dvec2& uv);

/// Jets at every pair of a list of u and a list of v.
class JetGrid {
public:
    JetGrid(const RationalNet& net, std::span<const double> us, std::span<const double> vs);

    [[nodiscard]] Jet at(std::size_t column, std::size_t row) const;

private:
    bool rational_;
    std::size_t order_v_;
    std::vector<glm::dvec3> basis_v_;  // For each v and polynomial: its value and two derivatives.
    std::vector<std::array<Homogeneous, 3>> columns_;  // For each u and row: likewise.
};

}  // namespace patchloom
