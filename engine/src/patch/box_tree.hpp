#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// A bounding volume hierarchy, halved at the median.
class BoxTree {
public:
    explicit BoxTree(std::span<const Box> boxes);

    /// Calls visit(number) for each box that passes. What fails a box must fail all inside it.
    template <class Passes, class Visit>
    void for_each_where(const Passes& passes, const Visit& visit) const {
        for (std::size_t i = 0; i < nodes_.size();) {
            const Node& node = nodes_[i];
            const bool has_passed = passes(node.box);
            if (has_passed && node.end == i + 1) {
                visit(node.number);
            }
            i = has_passed ? i + 1 : node.end;
        }
    }

    /// For each box that touches this one, which may be infinite.
    template <class Visit>
    void for_each_meeting(const Box& box, const Visit& visit) const {
        for_each_where(
            [&](const Box& own) {
                return own.min.x <= box.max.x && box.min.x <= own.max.x && own.min.y <= box.max.y &&
                       box.min.y <= own.max.y && own.min.z <= box.max.z && box.min.z <= own.max.z;
            },
            visit);
    }

    /// For each box within `reach` of the point. It may lower `reach` as it goes.
    template <class Visit>
    void for_each_within(const glm::dvec3& point, const double& reach, const Visit& visit) const {
        for_each_where(
            [&](const Box& own) {
                const glm::dvec3 apart = point - glm::clamp(point, own.min, own.max);
                return glm::dot(apart, apart) < reach * reach;
            },
            visit);
    }

private:
    struct Node {
        Box box;
        std::uint32_t end;     ///< The first node after its descendants, which follow it.
        std::uint32_t number;  ///< Of a leaf's box.
    };
    struct Item {
        glm::dvec3 centre;
        std::uint32_t number;
    };

    void build(std::span<const Box> boxes, std::span<Item> items);

    std::vector<Node> nodes_;
};

}  // namespace patchloom
