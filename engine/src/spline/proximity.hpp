// Nearest points on curves: branch and bound over a tree of boxes, then Gauss-Newton steps.
#pragma once

#include <limits>

#include "patchloom/spline/curve.hpp"

namespace patchloom {

/// The curve must outlive it.
class CurveTree {
public:
    explicit CurveTree(const Curve& curve);

    struct Approach {
        double distance = std::numeric_limits<double>::infinity();
        double t = 0;
        double other_t = 0;
    };

    [[nodiscard]] Approach nearest(const glm::dvec3& point) const;
    [[nodiscard]] Approach nearest(const CurveTree& other) const;

    /// Of a box that holds the curve.
    [[nodiscard]] const glm::dvec3& min() const { return nodes_[0].min; }
    [[nodiscard]] const glm::dvec3& max() const { return nodes_[0].max; }

private:
    /// The first child comes next. A leaf has no second, and is part of one span.
    struct Node {
        glm::dvec3 min;
        glm::dvec3 max;
        std::size_t second = 0;
        std::size_t span = 0;
        double from = 0;
        double to = 1;
    };

    void build(std::span<const Node> leaves);
    void search(std::size_t index, const glm::dvec3& point, Approach& best) const;
    void search(std::size_t index, const CurveTree& other, std::size_t theirs,
                Approach& best) const;

    /// One step toward the point, within a leaf.
    [[nodiscard]] double stepped(const Node& leaf, double t, const glm::dvec3& point) const;
    [[nodiscard]] double parameter(const Node& leaf, double t) const;

    const Curve* curve_;
    std::vector<Node> nodes_;
};

/// The part between two parameters, which it keeps.
Curve part_between(const Curve& curve, double from, double to);

}  // namespace patchloom
