#include "patch/rational_net.hpp"

#include <algorithm>

#include <glm/common.hpp>

namespace patchloom {
namespace {

BezierCurve lifted_points(const PatchSet& set, std::span<const std::uint32_t> indices,
                          std::span<const double> weights, const glm::dvec3& anchor) {
    BezierCurve points(indices.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        points[i] = lifted(set.points()[indices[i]] - anchor, weights.empty() ? 1 : weights[i]);
    }
    return points;
}

}  // namespace

BezierPatch bezier_patch(const PatchSet& set, const Patch& patch) {
    const auto weights = set.weights(patch);
    BezierPatch copy{
        patch.degree_u, patch.degree_v, {}, patch.domain, {weights.begin(), weights.end()}};
    for (const std::uint32_t index : set.net(patch)) {
        copy.points.push_back(set.points()[index]);
    }
    return copy;
}

void turn_over(BezierPatch& patch) {
    const std::ptrdiff_t row = patch.degree_u + 1;
    const auto reverse_rows = [&](auto& values) {
        for (auto start = values.begin(); start != values.end(); start += row) {
            std::reverse(start, start + row);
        }
    };
    reverse_rows(patch.points);
    reverse_rows(patch.weights);
    std::swap(patch.domain.min.x, patch.domain.max.x);
}

BezierCurve curve_of(const PatchSet& set, const Edge& edge, const glm::dvec3& anchor) {
    return lifted_points(set, set.curve(edge), set.weights(edge), anchor);
}

RationalNet::RationalNet(const BezierPatch& patch)
    : degree_u(patch.degree_u),
      degree_v(patch.degree_v),
      rational(!patch.weights.empty()),
      anchor(patch.points.front()),
      points(patch.points.size()) {
    for (std::size_t i = 0; i < points.size(); ++i) {
        points[i] = lifted(patch.points[i] - anchor, rational ? patch.weights[i] : 1);
    }
}

RationalNet::RationalNet(const PatchSet& set, const Patch& patch)
    : degree_u(patch.degree_u),
      degree_v(patch.degree_v),
      rational(patch.rational),
      anchor(set.points()[set.net(patch).front()]),
      points(lifted_points(set, set.net(patch), set.weights(patch), anchor)) {}

RationalNet RationalNet::part(glm::dvec2 from, glm::dvec2 to) const {
    RationalNet net = *this;
    net.change_rows([&](BezierCurve& row) { restrict_to(row, from.x, to.x); });
    net.change_columns([&](BezierCurve& column) { restrict_to(column, from.y, to.y); });
    return net;
}

BezierPatch RationalNet::to_patch(const Domain& domain) const {
    BezierPatch patch{.degree_u = degree_u, .degree_v = degree_v, .domain = domain};
    patch.points.reserve(points.size());
    patch.weights.reserve(rational ? points.size() : 0);
    for (const Homogeneous& point : points) {
        patch.points.push_back(anchor + projected(point));
        if (rational) {
            patch.weights.push_back(point.w);
        }
    }
    return patch;
}

Domain part_of(const Domain& domain, glm::dvec2 from, glm::dvec2 to) {
    return {domain.face, glm::mix(domain.min, domain.max, from),
            glm::mix(domain.min, domain.max, to)};
}

}  // namespace patchloom
