#include "spline/proximity.hpp"

#include <algorithm>
#include <utility>

#include <glm/common.hpp>

#include "core/failure.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace {

constexpr int most_newton_steps = 24;
constexpr double settled_step = 1e-13;

double gap_between(const glm::dvec3& min, const glm::dvec3& max, const glm::dvec3& other_min,
                   const glm::dvec3& other_max) {
    return glm::length(glm::max(glm::max(min - other_max, other_min - max), 0.0));
}

}  // namespace

CurveTree::CurveTree(const Curve& curve) : curve_(&curve) {
    std::vector<Node> leaves;
    for (std::size_t i = 0; i < curve.spans().size(); ++i) {
        const Bezier& span = curve.spans()[i];
        const auto count = static_cast<int>(2 * span.degree() - 1);
        for (int k = 0; k < count; ++k) {
            const double from = static_cast<double>(k) / count;
            const Bezier part = span.part(from, (k + 1.0) / count);
            Node leaf{part.points[0], part.points[0], 0, i, from, (k + 1.0) / count};
            for (const glm::dvec3& point : part.points) {
                leaf.min = glm::min(leaf.min, point);
                leaf.max = glm::max(leaf.max, point);
            }
            leaves.push_back(leaf);
        }
    }
    build(leaves);
}

void CurveTree::build(std::span<const Node> leaves) {
    const std::size_t index = nodes_.size();
    nodes_.push_back(leaves[0]);
    if (leaves.size() > 1) {
        build(leaves.first(leaves.size() / 2));
        const std::size_t second = nodes_.size();
        build(leaves.subspan(leaves.size() / 2));
        nodes_[index] = {glm::min(nodes_[index + 1].min, nodes_[second].min),
                         glm::max(nodes_[index + 1].max, nodes_[second].max), second};
    }
}

double CurveTree::parameter(const Node& leaf, double t) const {
    return std::lerp(curve_->breaks()[leaf.span], curve_->breaks()[leaf.span + 1], t);
}

double CurveTree::stepped(const Node& leaf, double t, const glm::dvec3& point) const {
    const CurveSample at = curve_->spans()[leaf.span].sample(t);
    const double speed = squared_length(at.first);
    const double slope = std::max(speed - glm::dot(point - at.position, at.second), speed / 2);
    return speed > 0
               ? std::clamp(t + glm::dot(point - at.position, at.first) / slope, leaf.from, leaf.to)
               : t;
}

void CurveTree::search(std::size_t index, const glm::dvec3& point, Approach& best) const {
    const auto gap = [&](std::size_t i) {
        return gap_between(nodes_[i].min, nodes_[i].max, point, point);
    };
    const Node& node = nodes_[index];
    if (gap(index) >= best.distance) {
        return;
    }
    if (node.second != 0) {
        const bool is_early = gap(index + 1) <= gap(node.second);
        search(is_early ? index + 1 : node.second, point, best);
        search(is_early ? node.second : index + 1, point, best);
        return;
    }
    double t = (node.from + node.to) / 2;
    for (int step = 0; step < most_newton_steps; ++step) {
        const double before = std::exchange(t, stepped(node, t, point));
        if (std::abs(t - before) < settled_step) {
            break;
        }
    }
    if (const double distance = glm::distance(curve_->spans()[node.span].at(t), point);
        distance < best.distance) {
        best = {distance, parameter(node, t)};
    }
}

void CurveTree::search(std::size_t index, const CurveTree& other, std::size_t theirs,
                       Approach& best) const {
    const auto gap = [&](std::size_t i, std::size_t j) {
        return gap_between(nodes_[i].min, nodes_[i].max, other.nodes_[j].min, other.nodes_[j].max);
    };
    const Node& a = nodes_[index];
    const Node& b = other.nodes_[theirs];
    if (gap(index, theirs) >= best.distance) {
        return;
    }
    if (a.second != 0 || b.second != 0) {
        const bool splits_ours =
            b.second == 0 ||
            (a.second != 0 && squared_length(a.max - a.min) > squared_length(b.max - b.min));
        std::pair near(splits_ours ? index + 1 : index, splits_ours ? theirs : theirs + 1);
        std::pair far(splits_ours ? a.second : index, splits_ours ? theirs : b.second);
        if (gap(far.first, far.second) < gap(near.first, near.second)) {
            std::swap(near, far);
        }
        search(near.first, other, near.second, best);
        search(far.first, other, far.second, best);
        return;
    }
    const Bezier& ours = curve_->spans()[a.span];
    const Bezier& across_it = other.curve_->spans()[b.span];
    double s = (a.from + a.to) / 2;
    double t = (b.from + b.to) / 2;
    for (int step = 0; step < most_newton_steps; ++step) {
        const CurveSample p = ours.sample(s);
        const CurveSample q = across_it.sample(t);
        // Where their tangent lines come nearest, and then each toward the other.
        const glm::dvec3 way = across(p.first, unit_or_zero(q.first));
        const double before = s;
        if (squared_length(way) > 1e-16 * squared_length(p.first)) {
            s = std::clamp(s + glm::dot(q.position - p.position, way) / squared_length(way), a.from,
                           a.to);
        }
        const double other_before = std::exchange(t, other.stepped(b, t, ours.at(s)));
        s = stepped(a, s, across_it.at(t));
        if (std::abs(s - before) + std::abs(t - other_before) < settled_step) {
            break;
        }
    }
    if (const double distance = glm::distance(ours.at(s), across_it.at(t));
        distance < best.distance) {
        best = {distance, parameter(a, s), other.parameter(b, t)};
    }
}

CurveTree::Approach CurveTree::nearest(const glm::dvec3& point) const {
    Approach best;
    search(0, point, best);
    return best;
}

CurveTree::Approach CurveTree::nearest(const CurveTree& other) const {
    Approach best;
    search(0, other, 0, best);
    return best;
}

Curve part_between(const Curve& curve, double from, double to) {
    const auto joints = curve.breaks();
    const double sliver = 1e-9 * (to - from);
    std::vector<Bezier> spans;
    std::vector<double> breaks{from};
    for (std::size_t i = curve.locate(from + sliver).first;
         i < curve.spans().size() && breaks.back() < to; ++i) {
        const double width = joints[i + 1] - joints[i];
        const double end = joints[i + 1] < to - sliver ? joints[i + 1] : to;
        spans.push_back(
            curve.spans()[i].part((breaks.back() - joints[i]) / width, (end - joints[i]) / width));
        breaks.push_back(end);
    }
    return value_or_fail(Curve::create(std::move(spans), std::move(breaks)));
}

}  // namespace patchloom
