#include "io/obj_trims.hpp"

#include <algorithm>
#include <cmath>

#include "model/nurbs_pieces.hpp"

namespace patchloom {
namespace {

constexpr double trim_slack = 1e-5;  // Of the domain.

/// The piece's Bézier control polygon, in the unit square.
std::vector<glm::dvec2> polygon_of(const TrimPiece& piece, const Domain& domain) {
    // As a surface of two equal rows, it goes through the same checks and knot insertion.
    NurbsSurface ribbon{piece.curve->axis, {.degree = 1, .knots = {0, 0, 1, 1}}};
    ribbon.u.range = {std::min(piece.from, piece.to), std::max(piece.from, piece.to)};
    for (int row = 0; row < 2; ++row) {
        ribbon.points.insert(ribbon.points.end(), piece.curve->points.begin(),
                             piece.curve->points.end());
        ribbon.weights.insert(ribbon.weights.end(), piece.curve->weights.begin(),
                              piece.curve->weights.end());
    }
    NurbsPieces spans;
    spans.add(ribbon);
    std::vector<glm::dvec2> polygon;
    for (const BezierPatch& span : spans.patches()) {
        for (const glm::dvec3& point : std::span(span.points).first(span.degree_u + 1)) {
            polygon.push_back((glm::dvec2(point) - domain.min) / (domain.max - domain.min));
        }
    }
    return polygon;
}

bool lies_on_one_side(std::span<const glm::dvec2> points) {
    const auto all_at = [&](int axis, double value) {
        return std::all_of(points.begin(), points.end(), [&](const glm::dvec2& point) {
            return std::abs(point[axis] - value) <= trim_slack;
        });
    };
    return all_at(0, 0) || all_at(0, 1) || all_at(1, 0) || all_at(1, 1);
}

}  // namespace

bool is_domain_boundary(std::span<const TrimPiece> loop, const Domain& domain) {
    double area = 0;
    for (const TrimPiece& piece : loop) {
        const std::vector<glm::dvec2> polygon = polygon_of(piece, domain);
        const std::size_t order = piece.curve->axis.degree + 1;
        for (std::size_t first = 0; first < polygon.size(); first += order) {
            if (!lies_on_one_side(std::span(polygon).subspan(first, order))) {
                return false;
            }
            const glm::dvec2 a = polygon[first] - 0.5;
            const glm::dvec2 b = polygon[first + order - 1] - 0.5;
            area += (piece.from < piece.to ? 0.5 : -0.5) * (a.x * b.y - a.y * b.x);
        }
    }
    return std::abs(std::abs(area) - 1) <= 10 * trim_slack;
}

}  // namespace patchloom
