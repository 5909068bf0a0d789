#include "model/subdivision/cap_error.hpp"

#include <algorithm>

#include <glm/common.hpp>

#include "spline/vectors.hpp"

namespace patchloom::subdivision {
namespace {

/// A cap is compared with the next one, whose own error may be two thirds of its.
constexpr double cap_margin = 3;

/// From a point to the net, near that place.
double distance_from(const Net<glm::dvec3>& net, glm::dvec2 uv, const glm::dvec3& point,
                     bool keeps_to_side) {
    constexpr double step = 1e-4;
    const glm::dvec2 free(!keeps_to_side || uv.x > 0 ? 1 : 0, !keeps_to_side || uv.y > 0 ? 1 : 0);
    const glm::dvec3 here = net.at(uv);
    const glm::dvec3 su = (net.at(uv + glm::dvec2(step, 0)) - here) / step;
    const glm::dvec3 sv = (net.at(uv + glm::dvec2(0, step)) - here) / step;
    const glm::dvec2 squares(squared_length(su), squared_length(sv));
    const double mixed = free.x * free.y * glm::dot(su, sv);
    const double determinant = squares.x * squares.y - mixed * mixed;
    glm::dvec3 apart = point - here;
    double least = squared_length(apart);
    for (int round = 0; round < 2 && determinant > 0; ++round) {
        const glm::dvec2 pull = free * glm::dvec2(glm::dot(su, apart), glm::dot(sv, apart));
        uv += glm::clamp(
            glm::dvec2(squares.y * pull.x - mixed * pull.y, squares.x * pull.y - mixed * pull.x) /
                determinant,
            -0.25, 0.25);
        apart = point - net.at(uv);
        least = std::min(least, squared_length(apart));
    }
    return std::sqrt(least);
}

}  // namespace

double cap_error(const Net<glm::dvec3>& cap, const Net<glm::dvec3>& next,
                 const std::array<bool, 2>& is_outline) {
    double most = 0;
    for (const glm::dvec2& uv :
         {glm::dvec2(0.4, 0), {1, 0}, {0, 0.4}, {0, 1}, {0.25, 0.25}, {0.5, 0.5}, {1, 1}}) {
        const bool is_on_outline = uv.x * uv.y == 0 && is_outline[uv.y == 0 ? 0 : 1];
        if (!cap.is_triangle || uv.x + uv.y <= 1) {
            most = std::max(most, distance_from(cap, uv / 2.0, next.at(uv), is_on_outline));
        }
    }
    return cap_margin * most;
}

}  // namespace patchloom::subdivision
