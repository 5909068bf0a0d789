#include "mesh/cells/outline.hpp"

#include <algorithm>

#include "spline/vectors.hpp"

namespace patchloom::cells {
namespace {

/// Of a patch: a smaller bow is lost in the device's floats.
constexpr double least_bow = 1e-7;

/// As a sine. Curves that a file means to be tangent cross at up to about this angle.
constexpr double tangent_noise = 2e-3;

/// Of a patch: how far a trim may waver beyond a knot line that it runs along.
constexpr double spill = 2e-3;

double sine_between(const glm::dvec2& a, const glm::dvec2& b) {
    const double size = glm::dot(a, a) * glm::dot(b, b);
    return size > 0 ? cross_product(a, b) / std::sqrt(size) : 0;
}

}  // namespace

Outline::Outline(const brep::Brep& body, const cutting::FaceGrid& face_grid,
                 cutting::Boundary polygons, EdgeSamples samples, double rounding)
    : grid(face_grid), boundary(std::move(polygons)), arcs(boundary.points.size()) {
    points.reserve(arcs.size());
    for (const cutting::Boundary::Point& point : boundary.points) {
        points.push_back(mirrored(point.chart));
    }
    for (std::size_t i = 0; i < arcs.size(); ++i) {
        const cutting::Boundary::Point& point = boundary.points[i];
        const brep::Edge& edge = body.edges[point.coedge->edge];
        const cutting::EdgeSample* const ends = &samples[point.coedge->edge][point.sample];
        Arc& arc = arcs[i];
        arc.edge = point.coedge->edge;
        arc.piece = point.sample;
        arc.from = ends[point.coedge->is_backward ? 1 : 0].t;
        arc.to = ends[point.coedge->is_backward ? 0 : 1].t;
        arc.is_pole = edge.is_point;
        if (!edge.is_point && edge.curve.kind() != TrimmedCurve::Kind::line) {
            const auto at = [&](double share) {
                return edge.curve.at(std::lerp(arc.from, arc.to, share));
            };
            arc.is_curved =
                edge.curve.spline() == nullptr || distance_to_chord(at(0.3), at(0), at(1)) +
                                                          distance_to_chord(at(0.8), at(0), at(1)) >
                                                      rounding;
        }
        if (point.coedge->trim().kind() != TrimmedCurve::Kind::line) {
            bend(arc, point.coedge->trim(), points[point.next] - points[i]);
        }
    }
}

void Outline::bend(Arc& arc, const TrimmedCurve& pcurve, const glm::dvec2& chord) const {
    std::array<CurvePoint, intervals + 1> along{};
    for (int k = 0; k <= intervals; ++k) {
        along[k] = pcurve.evaluate(std::lerp(arc.from, arc.to, static_cast<double>(k) / intervals));
    }
    const glm::uvec2 cell =
        grid.locate(grid.to_chart(glm::dvec2(along[intervals / 2].position))).cell;
    glm::dvec2 scale(grid.surface.is_turned() ? -1 : 1, 1);
    for (int axis = 0; axis < 2; ++axis) {
        scale[axis] /=
            grid.pcurve_lines(axis)[cell[axis] + 1] - grid.pcurve_lines(axis)[cell[axis]];
    }
    const glm::dvec3 step = along.back().position - along.front().position;
    for (int k = 0; k <= intervals; ++k) {
        Bow& bow = arc.bows[k];
        bow = {scale * glm::dvec2(along[k].position - along.front().position -
                                  step * (static_cast<double>(k) / intervals)),
               scale * glm::dvec2((arc.to - arc.from) * along[k].derivative - step)};
        if (std::abs(bow.offset.x) + std::abs(bow.offset.y) > least_bow) {
            arc.pcurve = &pcurve;
        }
        const glm::dvec2 heading = (chord + bow.slope) * grid.aspect;
        arc.turn = std::max(arc.turn, glm::dot(heading, chord * grid.aspect) < 0
                                          ? 1
                                          : std::abs(sine_between(chord * grid.aspect, heading)));
    }
}

Bow Outline::bow_of(const HalfEdge& side, int k) const {
    if (side.segment == none || arcs[side.segment].pcurve == nullptr) {
        return {};
    }
    const Bow& bow = arcs[side.segment].bows[side.is_backward ? intervals - k : k];
    return {bow.offset, side.is_backward ? -bow.slope : bow.slope};
}

bool Outline::is_unfolded(const Sides& sides) const {
    std::array<glm::dvec2, side_count> corners{};
    glm::bvec2 is_bent(false);
    for (std::uint32_t k = 0; k < side_count; ++k) {
        corners[k] = points[sides[k].from];
        is_bent[static_cast<int>(k % 2)] |=
            sides[k].segment != none && arcs[sides[k].segment].pcurve != nullptr;
    }
    const glm::dvec2 square = square_of((corners[0] + corners[1] + corners[2] + corners[3]) / 4.0);
    const auto against = [&](std::uint32_t side, int k) {
        const Bow bow = bow_of(sides[side], intervals - k);
        return Bow{bow.offset, -bow.slope};
    };
    // Between straight sides the Jacobian is linear, so its ends are enough.
    for (int j = 0; j <= intervals; j += is_bent.y ? 1 : intervals / 2) {
        for (int i = 0; i <= intervals; i += is_bent.x ? 1 : intervals) {
            const MapPoint at = coons_blend(
                corners, {bow_of(sides[0], i), bow_of(sides[1], j), against(2, i), against(3, j)},
                glm::dvec2(i, j) / static_cast<double>(intervals));
            const glm::dvec2 off = glm::abs(at.place - square - 0.5);
            const bool is_apex = j == intervals && sides[2].from == sides[3].from;
            const glm::dvec2 by_u = is_apex ? corners[1] - corners[0] + bow_of(sides[0], i).slope -
                                                  bow_of(sides[1], j).slope + against(3, j).slope
                                            : at.jacobian[0];
            const bool may_touch = i % intervals == 0 && (is_bent.x || is_bent.y);
            if (std::max(off.x, off.y) > 0.5 + spill ||
                (cross_product(by_u, at.jacobian[1]) < 0 &&
                 (!may_touch || sine_between(by_u * grid.aspect, at.jacobian[1] * grid.aspect) <
                                    -tangent_noise))) {
                return false;
            }
        }
    }
    return true;
}

bool Outline::is_convex(const HalfEdge& side, std::uint32_t to) const {
    const glm::dvec2 chord = points[to] - points[side.from];
    const auto heading = [&](int k) { return chord + bow_of(side, k).slope; };
    for (int k = 0; k < intervals; ++k) {
        if (cross_product(heading(k), heading(k + 1)) <= 0) {
            return false;
        }
    }
    return true;
}

double Outline::corner_cosine(const HalfEdge& into, const HalfEdge& out, std::uint32_t to) const {
    const glm::dvec2 back =
        grid.aspect * (points[into.from] - points[out.from] - bow_of(into, intervals).slope);
    const glm::dvec2 on = grid.aspect * (points[to] - points[out.from] + bow_of(out, 0).slope);
    const double size = glm::dot(back, back) * glm::dot(on, on);
    return size > 0 ? glm::dot(back, on) / std::sqrt(size) : 1;
}

}  // namespace patchloom::cells
